// The station's advice is that of the commands. Here a flag gets the name that it has at a station.
// A whole command stays as it is: it is given where only a shell will do.

/** @type {[RegExp, string][]} */
const WORDS = [
  [/ \((--[a-z-]+|edidprog show)\)|(?<=: )--fill: /g, ""],
  [/with that --chip/g, "with that as the slot's chip setting"],
  [/--chip(?! [0-9A-Z])/g, "the slot's chip setting"],
  [/--driver (\S+?)(?=\.\s)/g, "$1 as the slot's driver setting"],
  [/--allow ([a-z-]+)/g, "“allow $1” in the job"],
  [/--set (\w+)=/g, "under Fields, $1 = "],
  [/edit IMAGE --fields|edidprog edit\b/g, "the Fields view"],
];

const ADVICE = ["error", "problem", "remedy", "reasons", "notes"];

/** @param {unknown} value */
const reworded = (value) =>
  (typeof value === "string" ? WORDS.reduce((text, [flag, name]) => text.replace(flag, name), value) : value);

/**
 * Reads an answer of the station's.
 * @param {Response} response
 */
export const answerOf = async (response) => JSON.parse(await response.text(), (key, value) => {
  if (!ADVICE.includes(key)) return value;
  return Array.isArray(value) ? value.map(reworded) : reworded(value);
});
