import { Application, Converter, PageEvent, ReflectionKind, Renderer } from 'typedoc';

const asInstalled = (text) => text.replaceAll('@tetkit/', 'tetkit/');

/** A function names its arguments apart from their standard forms, which is nothing to its callers. */
const PARAMETER_NAMES = new Map([
  ['given', 'input'],
  ['givenOptions', 'options'],
]);

export function load(app) {
  // Pages of the manual are named by their headings, so that they need no front matter.
  app.converter.on(Converter.EVENT_CREATE_DOCUMENT, (_, page) => {
    page.name = /^# (.+)/.exec(page.content[0]?.text)?.[1] ?? page.name;
  });
  // The source and the packages' READMEs say `@tetkit/<name>`. The reference says what an install of tetkit has.
  app.renderer.on(Renderer.EVENT_BEGIN, ({ project }) => {
    for (const reflection of Object.values(project.reflections)) {
      if (reflection.isDocument()) continue;
      const { comment, readme = [] } = reflection;
      const tags = comment?.blockTags.flatMap(({ content }) => content) ?? [];
      for (const part of [...readme, ...(comment?.summary ?? []), ...tags]) {
        part.text = asInstalled(part.text);
      }
      const isParameter = reflection.kindOf(ReflectionKind.Parameter);
      reflection.name =
        (isParameter && PARAMETER_NAMES.get(reflection.name)) || asInstalled(reflection.name);
    }
  });
  // The demo and the list of packages are at the site's root, for pages at any depth.
  app.renderer.on(PageEvent.END, (page) => {
    const up = '../'.repeat(page.url.split('/').length - 1);
    page.contents = page.contents.replace(/(?<=href=")(?=demo\/|modules\.html)/g, up);
  });
  // In the repository the README's API reference is the reports in docs/api. In the site it is the list of packages.
  app.on(Application.EVENT_PROJECT_REVIVE, (project) => {
    for (const part of project.readme ?? []) {
      if (part.kind !== 'relative-link' || part.text !== 'docs/api') continue;
      // Otherwise the folder would count as a file to copy.
      project.files.registerReflectionPath(project.files.resolvePath(part.target), project);
      Object.assign(part, { kind: 'text', text: 'modules.html', target: undefined });
    }
  });
  // Typedoc's own rule for properties would also ask for a comment on every entry of a table of constants.
  app.on(Application.EVENT_VALIDATE_PROJECT, (project) => {
    for (const property of project.getReflectionsByKind(ReflectionKind.Property)) {
      const isOwn =
        property.parent.kindOf(ReflectionKind.ClassOrInterface) && !property.flags.isInherited;
      if (isOwn && !property.hasComment()) {
        app.logger.warn(`${property.getFriendlyFullName()} has no comment`);
      }
    }
  });
}
