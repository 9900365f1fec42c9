// The numbers and texts of a drawing, with CIF's rules for showing a number.
/* exported evaluate */

/**
 * @typedef {[string, number, number | null, string]} Layout The flags, width, precision and letter of `fmt`.
 * @typedef {{constant?: string | number, expr?: number, texts?: string[], apply?: string, layouts?: Layout[],
 *   operands?: Formula[]}} Formula
 */

const USUAL_PRECISION = 6;

/** The digits of `size` with no point, and the power of ten of the first. @param {number} size
 * @returns {[string, number]} */
function digitsOf(size) {
  const [mantissa, exponent] = size.toExponential().split("e");
  return [mantissa.replace(".", ""), Number(exponent)];
}

/** `size` times ten to the `power`, rounded. A half goes up, judged on the decimal digits and not on the binary
 * ones, so that 1.005 becomes 1.01. @param {number} size @param {number} power */
function rounded(size, power) {
  const [digits, exponent] = digitsOf(size);
  const shift = exponent + 1 - digits.length + power;
  const unit = 10n ** BigInt(Math.abs(shift));
  return String(shift >= 0 ? BigInt(digits) * unit : (BigInt(digits) + unit / 2n) / unit);
}

/** @param {string} digits @param {number} decimals */
function withPoint(digits, decimals) {
  const padded = digits.padStart(decimals + 1, "0");
  return decimals === 0 ? padded : `${padded.slice(0, -decimals)}.${padded.slice(-decimals)}`;
}

/** The power of ten of `size` once it is rounded to one digit and so many `decimals`.
 * @param {number} size @param {number} decimals */
function exponentOf(size, decimals) {
  const exponent = digitsOf(size)[1];
  return rounded(size, decimals - exponent).length > decimals + 1 ? exponent + 1 : exponent;
}

/** `size`, which is not negative, as the `letter` of a specifier has it.
 * @param {number} size @param {string} letter @param {number} precision @returns {string} */
function unsigned(size, letter, precision) {
  if (letter === "d") return String(size);
  if (letter === "f") return withPoint(rounded(size, precision), precision);
  if (letter === "e") {
    const exponent = exponentOf(size, precision);
    const power = String(Math.abs(exponent)).padStart(2, "0");
    return `${withPoint(rounded(size, precision - exponent), precision)}e${exponent < 0 ? "-" : "+"}${power}`;
  }
  const decimals = Math.max(precision, 1) - 1;
  const exponent = exponentOf(size, decimals);
  return exponent < -4 || exponent > decimals ? unsigned(size, "e", decimals) : unsigned(size, "f", decimals - exponent);
}

/** @param {string | number} value @param {Layout} layout */
function laidOut(value, [flags, width, precision, letter]) {
  const kind = letter.toLowerCase();
  let [sign, body] = ["", String(value)];
  if (typeof value === "number" && kind === "x") {
    body = (value >>> 0).toString(16);
  } else if (typeof value === "number" && Number.isFinite(value)) {
    sign = value < 0 ? "-" : [...flags].find((flag) => "+ ".includes(flag)) ?? "";
    body = unsigned(Math.abs(value), kind, precision ?? USUAL_PRECISION);
    if (flags.includes(",")) body = body.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  }
  const text = sign + (flags.includes("0") ? body.padStart(width - sign.length, "0") : body);
  const padded = flags.includes("-") ? text.padEnd(width) : text.padStart(width);
  return kind === letter ? padded : padded.toUpperCase();
}

/** A real number always has a point, and has an exponent if it is very small or very large. @param {number} real */
function realText(real) {
  if (!Number.isFinite(real)) return String(real);
  const [digits, exponent] = digitsOf(Math.abs(real));
  if (exponent >= -3 && exponent < 7) return Number.isInteger(real) ? `${real}.0` : String(real);
  return `${real < 0 ? "-" : ""}${digits[0]}.${digits.slice(1) || "0"}e${exponent}`;
}

/** @type {Record<string, (...operands: number[]) => number | string>} */
const FUNCTIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  div: (a, b) => Math.trunc(a / b),
  mod: (a, b) => a % b,
  scale: (value, low, high, from, to) => from + ((value - low) / (high - low)) * (to - from),
  string: realText,
  whole: String,
  min: Math.min,
  max: Math.max,
  abs: Math.abs,
  pow: Math.pow,
  sqrt: Math.sqrt,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  round: Math.round,
  floor: Math.floor,
  ceil: Math.ceil,
};

/** @param {Formula} formula @param {(expr: number) => number} valueOf @returns {string | number} */
function evaluate({ constant, expr, texts, apply, layouts, operands }, valueOf) {
  if (expr !== undefined) {
    const value = valueOf(expr);
    return operands ? evaluate(operands[value === 0 ? 1 : 0], valueOf) : texts?.[value] ?? value;
  }
  const values = operands?.map((operand) => evaluate(operand, valueOf)) ?? [];
  if (apply) return FUNCTIONS[apply](...values.map(Number));
  return layouts?.map((layout, at) => laidOut(values[at], layout)).join("") ?? constant ?? "";
}
