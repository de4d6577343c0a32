import { TetkitError } from '@tetkit/core';
import { messageOf } from '@tetkit/core/internal';
import startOcct, { type Occt } from 'occt-import-js';
import { badFile, tooLarge } from '../errors.js';
import type { Reply, Request } from './protocol.js';
import { tessellate } from './tessellate.js';

const PAGE_BYTES = 2 ** 16;
/** The build of Open CASCADE grows its memory no further than 2 GiB, in steps of up to 96 MiB. */
const KERNEL_BYTES = 2 ** 31 - 96 * 2 ** 20;

function outOfMemory(maxBytes: number): TetkitError {
  if (maxBytes < KERNEL_BYTES) return tooLarge(maxBytes);
  return new TetkitError(
    'limit-exceeded',
    'the model needs more than the 2 GiB that Open CASCADE can use; use a larger epsilon, or export fewer parts',
  );
}

/** Open CASCADE would go on without the faces for which it has no memory, so the limit is watched from outside. */
function watchMemory(instance: WebAssembly.Instance, maxBytes: number, onFull: () => void): void {
  for (const memory of Object.values(instance.exports)) {
    if (!(memory instanceof WebAssembly.Memory)) continue;
    const grow = memory.grow.bind(memory);
    memory.grow = (pages) => {
      try {
        const wanted = memory.buffer.byteLength + PAGE_BYTES * pages;
        if (wanted > Math.min(maxBytes, KERNEL_BYTES)) throw new RangeError('over the limit');
        return grow(pages);
      } catch (thrown) {
        onFull();
        throw thrown;
      }
    };
  }
}

function start(request: Request, onFull: () => void): Promise<Occt> {
  return new Promise((resolve, reject) => {
    startOcct({
      // It prints counts of entities, and nothing that says where a fault is.
      print: () => undefined,
      printErr: () => undefined,
      instantiateWasm(imports, receive) {
        WebAssembly.instantiate(request.kernel, imports)
          .then((instance) => {
            watchMemory(instance, request.maxBytes, onFull);
            receive(instance);
          })
          .catch(reject);
      },
    }).then(resolve, reject);
  });
}

/** Does a worker's one job. Only its first reply counts. */
export async function serve(request: Request, reply: (reply: Reply) => void): Promise<void> {
  const fail = ({ code, message }: TetkitError): void => reply({ failure: { code, message } });
  let occt: Occt;
  try {
    occt = await start(request, () => fail(outOfMemory(request.maxBytes)));
  } catch (thrown) {
    fail(new TetkitError('worker-failed', `Open CASCADE did not start: ${messageOf(thrown)}`));
    return;
  }
  try {
    reply({ result: tessellate(occt, request) });
  } catch (thrown) {
    const reason = thrown instanceof Error ? ` (${thrown.message})` : '';
    fail(
      thrown instanceof TetkitError
        ? thrown
        : badFile(
            `Open CASCADE failed on the file${reason}; it may be damaged, so export it again`,
          ),
    );
  }
}
