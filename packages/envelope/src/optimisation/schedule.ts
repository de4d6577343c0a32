// The effort and thresholds of the envelope method once the soup is in the mesh. Values with no other source were
// found by trial on real models.
import type { Job } from '../soup/job.js';

/** The volume-length ratio of a tet whose AMIPS energy is given. Each decides the other, and the ratio needs no cube root. */
function ratioOfAmips(energy: number): number {
  return (3 / energy) * Math.sqrt(3 / energy);
}

/** Edges against their target length. */
export const EDGE_LENGTHS = {
  /** An edge is split above this many target lengths (Hu et al. 2018, section 3.2). */
  long: 4 / 3,
  /** An edge is collapsed below this many (the same section). */
  short: 4 / 5,
  /** Flips and collapses may make edges whose square is this many times that of a long one. With no leeway, too many would be refused. */
  squaredLeeway: 1.2,
  /** A collapse may also make the square of an edge that is too long already this much larger, since it will be split anyway. */
  squaredCreep: 1.05,
  /** At a bad tet the target becomes half of its longest edge times this, if that is less than half the old target. So a small tet gets a split at once. */
  aboveLongest: 1.2,
  /** Elsewhere the target recovers by this factor in each pass. The paper's 1.5 would undo the refinement before it has helped. */
  recovery: 1.2,
  /** The vertex of a split gets this share of the sum of its two ends' targets. Leaning above a half keeps refinement local, and ends it. */
  inheritedShare: 0.55,
  /** No target falls below this many tolerances. Below that, rounding the shape off is cheaper than following it. */
  leastInTolerances: 3,
} as const;

/** Clearing the debris: the vertices and flat tets that cutting has left. */
export const CLEARING = {
  /** Meanwhile walls keep to this share of the tolerance from the inserted soup, so that its creases can still be found afterwards. */
  toleranceShare: 1 / 40,
  /** But to no less than this many snapping distances, or the walls that snapping has moved would be stuck. */
  leastInSnaps: 2,
  /** The witnesses along ridges are then this many tolerances apart. The walls can hardly move, so few are needed. */
  witnessSpacing: 4,
  /** Edges shorter than this many snapping distances were made by rounding, and are collapsed first of all. */
  speckLength: 4,
  /** The most passes. Later ones find little, and the passes of optimising collapse too. */
  maxPasses: 4,
  /** Passes end when one changes less than this share of the tets. */
  idleShare: 0.002,
  /** Tets below this rating are flipped. Flipping better ones is wasted, since most are about to be collapsed. */
  flat: 1e-3,
  /** A collapse may make tets as bad as this. Fewer vertices matter more than shapes at this stage. */
  passable: 0.02,
  /** But it may not take out an edge whose square is above this many squared target lengths, which would only be split again. */
  longestSquared: 3,
} as const;

/** The passes of splits, collapses, flips and smoothing (Hu et al. 2018, section 3.2). Ratings here are volume-length ratios. */
export const OPTIMISING = {
  /** A tet with an AMIPS energy above 8 is bad, and passes go on for its sake. The paper stops at 10; the margin spares the costlier rescuing. */
  bad: ratioOfAmips(8),
  /** At a tet with an energy above 9, the target length is halved after the first pass. Doing so at all bad tets can double their number. */
  refinedAtOnce: ratioOfAmips(9),
  /** A collapse or move is free if it leaves energies under 6. Higher gives fewer tets, and more of them bad. */
  free: ratioOfAmips(6),
  /** Tets with an energy under 5.5 are left alone; 3 is regular. Lower gives a better mean, in time that grows quickly. */
  good: ratioOfAmips(5.5),
  /** A tet with an energy above 20 that is thinner than the tolerance cannot be mended by refining, so its walls may move apart. */
  hopeless: ratioOfAmips(20),
  /** Filler may be this many times worse than the tets that are kept. More saves time on it, but it then holds the walls' vertices back. */
  lenience: 6,
  /** Between passes that rises, until the filler has only this many tets to be worked on for each that the solids have. */
  badFillerShare: 0.25,
  /** But not by less than this factor, since the sweeps then forget where they have failed. */
  leastLenienceGrowth: 1.5,
  /** Each pass that refines a slender part multiplies that by this. With less, the coarse filler round the part spoils its angles. */
  lenienceGrowth: 8,
  /** But only up to this. Flatter filler would leave the walls no room to move. */
  mostLenience: 2000,
  /** A pass that makes more bad tets is still not idle if it multiplies their mean rating by this. Halving a needle doubles it. */
  leastGain: 1.3,
  /** The most passes. Clean models need one to four, and what is bad after 14 stays bad. */
  maxPasses: 14,
  /** Passes end when only this share of the tets is bad, since the last few are cheaper to mend one by one. */
  fewBad: 0.01,
  /** They also end at this share, if the last pass has stalled. */
  fewStubborn: 0.025,
  /** It has if it mends less than this share of all tets. Mending one by itself costs what a pass spends on about 200. */
  leastMended: 0.005,
  /** Passes end once they have met this many bad tets in all. It bounds the time on a model that cannot be made good. */
  maxTreated: 120_000,
  /** A pass that leaves more than this share of the bad tets is slow, and the target length is halved at those. */
  slowShare: 0.6,
  /** A pass that leaves more than this share is idle. */
  idleShare: 0.95,
  /** Unless it multiplies their mean rating by this. Refining a film makes more bad tets for some passes, but better ones. */
  leastRise: 1.25,
  /** Passes end after this many idle ones. Refinement needs two or three to take effect. */
  maxIdle: 4,
  /** Refining for quality may multiply the tets that the size asks for by this. More would go into wedges that no refinement mends. */
  maxGrowth: 3,
  /** And may add this many besides, so that a coarse model with fine details has room. */
  spareTets: 100_000,
} as const;

/** The search for a better worst angle, by the sweeps and trials of `improve`. Angles are in degrees. */
export const FINISHING = {
  /** Tets are left alone above this angle. Each degree more costs noticeably more time, and solvers are content with 20. */
  aim: 24,
  /** Tets under this angle get many times the effort, and at last may cost a sharp edge. It is just above the 20 that is promised. */
  poor: 20.5,
  /** Under this angle a tet is worth rounding a sharp edge within the tolerance. Higher gives better angles, and fewer edges kept. */
  desperate: 13,
  /** But only if its edges are under this many tolerances. A larger tet can be helped by splitting. */
  desperateLength: 20,
  /** Work goes on to this much above the user's target, so that rounding cannot leave the result just under it. */
  targetMargin: 0.01,
  /** With this weight a tet's rating reaches the sine of 18° only if its AMIPS energy is under 9, which keeps the paper's goal. */
  needleWeight: 1.5,
  /** Trials may take this many steps for each tet. It keeps them a minor part of the time on a large mesh. */
  effortPerTet: 0.5,
  /** And this many besides, since a small mesh has as many hard cases as a large one. */
  baseEffort: 15_000,
  /** With more desperate tets than this, none gets extra effort: they cannot all be mended one by one. */
  maxDesperate: 3000,
  /** Unless they are under this share of the tets. The effort grows with the mesh, and is then enough for the worst of them. */
  fewDesperate: 0.05,
  /** Those are the tets under this angle, which is just above the 10 that the audit warns of. */
  unusable: 10.5,
  /** Filler may now be this many times worse. It no longer needs to stay fit for much editing. */
  lenience: 12,
  /** That rises until the filler has only this many tets under the aim for each that the solids have. Rescuing those is effort lost. */
  badFillerShare: 0.02,
  /** If poor tets are left, filler need only stay positive. In a narrow gap it cannot be good, and must not hold back the tets beside it. */
  lastLenience: 1e4,
  /** That last try gets this share of the effort. */
  lastEffortShare: 0.5,
  /** In that try a larger tet is worth a sharp edge too, if moving a corner by this many tolerances could mend the worst one. More blunts wedges in vain. */
  lastLeverage: 2,
  /** If that leaves a near miss, the mesh is refined there and tried again, up to this many times. Each halves the edges. */
  refinements: 2,
  /** A near miss has a worst rating of at least this share of the poor one: about 16°. A narrower wedge needs far more refining. */
  nearMiss: 0.8,
  /** But under this share, which is just over 20°. Above that, there is more to lose than to gain. */
  nearEnough: 0.98,
  /** And it has at most this many poor tets. */
  mostNearMisses: 100,
  /** Trials may multiply the tets by this. They add far fewer, unless a wedge draws them on. */
  maxGrowth: 1.5,
  /** And may add this many besides. */
  spareTets: 20_000,
} as const;

/** The values above that differ for a crowded soup. */
export interface Effort {
  hopeless: number;
  fewBad: number;
  lenience: number;
  poor: number;
  effortPerTet: number;
}

/** The usual effort. */
export const THOROUGH: Effort = {
  hopeless: OPTIMISING.hopeless,
  fewBad: OPTIMISING.fewBad,
  lenience: OPTIMISING.lenience,
  poor: FINISHING.poor,
  effortPerTet: FINISHING.effortPerTet,
};

/** The effort for a crowded soup, unless the user sets a least angle. */
export const THRIFTY: Effort = {
  /** Thin walls move apart, within the tolerance, from an energy of 11. That spares a third of the tets, and thickens thin parts. */
  hopeless: ratioOfAmips(11),
  /** About this share of the tets is in crevices, and stays bad however many passes are made. */
  fewBad: 0.035,
  /** Half of the mesh is filler between the parts, and most of that would otherwise count as bad. */
  lenience: 30,
  /** Each degree more brings in many more tets, each of which takes many trials. */
  poor: 15,
  /** More would raise the worst angle by a degree or two, for much of the whole time. */
  effortPerTet: 0.25,
};

/** The effort for a job. */
export function effortOf({ isCrowded, options }: Job): Effort {
  return isCrowded && options.minDihedral === undefined ? THRIFTY : THOROUGH;
}

/** Rounding the last exact vertices to floating point. Each stage gives up more, and is rarely reached. */
export const ROUNDING = {
  /** For this many rounds all constraints hold. Then the vertices give up their creases. */
  strictRounds: 4,
  /** For this many the guard holds. Then walls may leave the envelope, with a warning. */
  guardedRounds: 8,
  /** After this many, the method fails. */
  maxRounds: 20,
  /** Tets below this rating are what keeps a vertex from being rounded, and are flipped. */
  flat: 1e-6,
} as const;
