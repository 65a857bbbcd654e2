// Packs: the gzip files that hold the interpreter and the Python packages.

const STALL_SECONDS = 60;

/** Downloads and inflates a pack, calling `onBytes(count)` as it arrives. */
export async function download(url, priority, onBytes = () => {}) {
  const name = url.pathname.split("/").pop();
  const failure = (why, mend) => new Error(`Could not download ${name}: ${why}. ${mend}`);
  const abort = new AbortController();
  let timer;
  const watch = () => {
    clearTimeout(timer);
    timer = setTimeout(() => abort.abort(), STALL_SECONDS * 1000);
  };
  let response, data;
  try {
    watch();
    response = await fetch(url, { priority, signal: abort.signal });
    const counter = new TransformStream({
      transform(chunk, controller) {
        watch();
        onBytes(chunk.length);
        controller.enqueue(chunk);
      },
    });
    if (response.ok) data = await new Response(response.body.pipeThrough(counter)).arrayBuffer();
  } catch {
    const why = abort.signal.aborted ? `nothing came for ${STALL_SECONDS} s` : "the network failed";
    throw failure(why, "Check the connection and retry.");
  } finally {
    clearTimeout(timer);
  }
  if (!response.ok) {
    throw failure(`the server answered ${response.status}`, "The site may be updating; retry.");
  }
  try {
    const inflated = new Response(data).body.pipeThrough(new DecompressionStream("gzip"));
    return new Uint8Array(await new Response(inflated).arrayBuffer());
  } catch {
    // Replace the cached copy, or Retry would meet the same damage.
    await fetch(url, { cache: "reload" }).then((again) => again.blob()).catch(() => {});
    throw failure("it arrived damaged", "Retry; if that fails, upload the site again.");
  }
}

const FILE_HEADER = 0x04034b50;
const FILE_HEADER_BYTES = 30;

/**
 * Writes an uncompressed zip into Pyodide's file system, far faster than zipfile would.
 * A file named memory/ADDRESS is a part of the interpreter (limitframe_site/characters.py).
 */
export function unpack(zip, python, root) {
  const { FS } = python;
  const fields = new DataView(zip.buffer, zip.byteOffset, zip.byteLength);
  const decoder = new TextDecoder();
  const folders = new Set();
  for (let at = 0; fields.getUint32(at, true) === FILE_HEADER; ) {
    const size = fields.getUint32(at + 18, true);
    const nameEnd = at + FILE_HEADER_BYTES + fields.getUint16(at + 26, true);
    const start = nameEnd + fields.getUint16(at + 28, true);
    const name = decoder.decode(zip.subarray(at + FILE_HEADER_BYTES, nameEnd));
    at = start + size;
    const [, address] = name.match(/^memory\/(\d+)$/) ?? [];
    if (address) {
      python._module.HEAPU8.set(zip.subarray(start, at), Number(address));
      continue;
    }
    const path = `${root}/${name}`;
    const folder = path.slice(0, path.lastIndexOf("/"));
    if (!folders.has(folder)) FS.mkdirTree(folder);
    folders.add(folder);
    FS.writeFile(path, zip.subarray(start, at), { canOwn: true });
  }
}
