// Links: "v1." and then base64url, without padding, of raw DEFLATE of UTF-8 JSON.
import { MAX_BYTES, checkItems, checkNesting } from "./limits.js";

const PREFIX = "v1.";
// DEFLATE expands at most about 1,000 times, and a browser inflates a whole chunk at once.
const CHUNK_BYTES = 1024;

/** The fragment, without "#", for a JSON value. */
export async function encodeLink(state) {
  const stream = new Blob([JSON.stringify(state)]).stream();
  const deflated = new Response(stream.pipeThrough(new CompressionStream("deflate-raw")));
  const bytes = new Uint8Array(await deflated.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** The JSON value in a fragment, with or without "#". Rejects a damaged or oversized link. */
export async function decodeLink(fragment) {
  if (fragment.length > 2 * MAX_BYTES) throw tooLarge();
  // Mail programs wrap long lines, and a sentence's closing punctuation gets copied along.
  const link = fragment.replace(/^#|\s|%20/g, "").replace(/(?:[.,;)>=]|%3E){1,8}$/, "");
  if (!link.startsWith(PREFIX)) throw new Error(`A limitframe link starts with "#${PREFIX}".`);
  try {
    const binary = atob(link.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const text = await inflate(binary);
    checkNesting(text);
    const state = JSON.parse(text);
    checkItems(state?.frame);
    return state;
  } catch (error) {
    if (error instanceof RangeError) throw error;
    throw new Error("The link is damaged or cut short. Ask for it again.", { cause: error });
  }
}

const tooLarge = () => new RangeError(`The link holds more than ${MAX_BYTES / 1e6} MB of data.`);

async function inflate(binary) {
  let offset = 0;
  const chunks = new ReadableStream({
    pull(controller) {
      const chunk = binary.slice(offset, (offset += CHUNK_BYTES));
      if (chunk) controller.enqueue(Uint8Array.from(chunk, (letter) => letter.charCodeAt(0)));
      else controller.close();
    },
  });
  const reader = chunks.pipeThrough(new DecompressionStream("deflate-raw")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let text = "";
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    if (size > MAX_BYTES) {
      await reader.cancel();
      throw tooLarge();
    }
    text += decoder.decode(part.value, { stream: true });
  }
  return text + decoder.decode();
}
