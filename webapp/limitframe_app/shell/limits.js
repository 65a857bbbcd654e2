// The limits of limitframe.formats, applied before anything large is parsed or sent to Python.
// Each check throws a RangeError whose message is for the user.

export const MAX_BYTES = 20_000_000;
export const MAX_NESTING = 32;
export const MAX_ITEMS = 100_000;
const TABLES = ["nodes", "supports", "sections", "members", "loads", "combinations"];

/** Call before reading a File that the user chose or dropped. */
export function checkFile({ name, size }) {
  if (size > MAX_BYTES) {
    throw new RangeError(`${name} is larger than the limit of ${MAX_BYTES / 1e6} MB. Is it a frame file?`);
  }
}

export function checkNesting(json) {
  let depth = 0;
  let quoted = false;
  for (let i = 0; i < json.length; i++) {
    const letter = json[i];
    if (letter === '"') quoted = !quoted;
    else if (quoted) i += letter === "\\";
    else if (letter === "]" || letter === "}") depth--;
    else if ((letter === "[" || letter === "{") && ++depth > MAX_NESTING) {
      throw new RangeError(`Brackets nest more than ${MAX_NESTING} deep, so this is no frame.`);
    }
  }
}

export function checkItems(frame) {
  for (const table of TABLES) {
    const items = frame?.[table];
    if (items && typeof items === "object" && count(items) > MAX_ITEMS) {
      throw new RangeError(`There are more than ${MAX_ITEMS.toLocaleString("en")} ${table}. Analyse a smaller frame.`);
    }
  }
}

const count = (items) => (Array.isArray(items) ? items : Object.keys(items)).length;
