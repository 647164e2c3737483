// What a column's name says about it.
import { InputError, quote } from "../../../scenario/errors.ts";
import { unitFactor } from "../../../scenario/units.ts";
import type { Cell } from "./numbers.ts";

const MOST_REMEMBERED = 10_000;

/** A table's few names and labels are asked about many times a row. */
function remembering<T>(make: (text: string) => T): (name: Cell) => T {
  const known = new Map<Cell, T>();
  return (name) => {
    if (known.size > MOST_REMEMBERED) known.clear();
    if (!known.has(name)) known.set(name, make(String(name)));
    return known.get(name) as T;
  };
}

/** `CFU.per.ml`, `timeMin` and `Log10CFU` as lower-case words with one space between them. */
export const words = remembering((name) =>
  name
    .replace(/gmL/g, "gml")
    .replace(/([a-z]{2})([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[μµ]/g, "u")
    .replace(/[δ∆]/g, "delta ")
    .replace(/(?<=\p{L})(?=\d)|(?<=\d)(?=\p{L})/gu, " ")
    .replace(/[^\p{L}\d%]+/gu, " ")
    .replace(/^(log|ln)(?=cfu|dv|n$|count|surv)/, "$1 ")
    .trim(),
);

const unaccented = (text: string): string => (/[À-ž]/.test(text) ? text.normalize("NFD").replace(/\p{M}/gu, "") : text);

/** A test for a name that has one of these words or phrases, which are given without accents. */
export function naming(choices: string): (name: Cell) => boolean {
  const pattern = new RegExp(`(?:^| )(?:${choices})(?: |$)`);
  return (name) => pattern.test(unaccented(words(name)));
}

export const SPREAD_WORDS =
  "sd|se|sem|s d|s e|%cv|rsd|iqr|std|stdev|stddev|stderr|dev|deviation|error|err|ci|cv|var|variance|lower|upper|σ|stabw|\\S*abweichung|ecart type|desviacion|desvio|deviazione";
const hasSpreadWord = naming(SPREAD_WORDS);
export const isSpread = (name: Cell): boolean => hasSpreadWord(name) || /(±|\+\/?-)$/.test(String(name));
const MEAN_WORDS = "mean|average|avg|median|geomean|mittelwert|moyenne|promedio";
export const TOTAL_WORDS = `${MEAN_WORDS}|(sub)?totals?|totale|sum|summe|gesamt|somme|suma`;
export const isAverage = naming(MEAN_WORDS);
export const isMean = naming(TOTAL_WORDS);
export const isReplicate = naming("rep|repl|replicate|repeat|trial|run|plate|spot|drop");
export const isLimit = naming("lod|llod|loq|lloq|limit");
export const isFlag = naming("blq|bql|bloq|blod|bdl|cens|censored|below (lod|loq|limit|detection)");
export const isDose = naming("doses?");
export const isRemark = naming("notes?|comments?|remarks?");
export const isOptical = naming("od|o d|abs|absorbance|optical density|turbidity|a [4-6]\\d\\d");
/** NONMEM's items that are neither a measurement nor a mark on one. */
export const isEventItem = (name: string): boolean => /^(evid|mdv|amt|cmt|rate|ss|ii|addl|dvid)$/.test(words(name));
/** A column that says what each row's value is a measure of. */
export const isKind = (name: string): boolean =>
  /^(dvid|cmt|(\w+ |y)?type|variable|measure(ment)?|assay|readout|endpoint|parameter|(sub)?population|agar|stat(istic)?)$/.test(
    words(name),
  );
/** A column whose numbers are codes for what NONMEM's DV holds. */
export const isCodeItem = (name: string): boolean => /^(dvid|cmt|y?type)$/.test(words(name));
/** A column that holds the values, whatever they are. */
export const isGeneral = (name: string): boolean =>
  /^(dv|value|values|y|data|mean|average|response|result)$/.test(words(name));
export const namesUnits = (name: string): boolean =>
  naming("units?|einheit|unite|uom")(name) || /^(time|conc|dv|dose)_?u(nits?)?$/i.test(name);

/** A well without bacteria is no control of growth. */
export const isSterile = (name: Cell): boolean =>
  /^(sc|blank|sterility( control| ctrl| check)?)( \d+)?$/.test(words(name));

const SOLVENT =
  "dmso|dmf|acetone|ethanol|etoh|methanol|meoh|water|d?d?h 2 o|saline|nacl|pbs|buffer|solvent|diluent|carrier|mock|placebo|vehicle|veh";
const VEHICLE = new RegExp(`^[\\d% vw]*(${SOLVENT})( [\\d%]+| (v|w|only|alone|rep|r|mean|cfu|ml|log|count|n))*$`);
/** A solvent and nothing else: "0.1% DMSO", but not "colistin in DMSO". */
export const isVehicle = (name: Cell): boolean => VEHICLE.test(words(name));

const CONTROL_WORDS =
  "control|ctrl|ctl|\\S*kontrolle|controle|controllo|temoin|untreated|unbehandelt|gc|vehicle|none|no (drug|antibiotic|abx?|treatment)|(drug|antibiotic) free|(medium|media|broth) (only|alone)";
const hasControlWord = naming(`${CONTROL_WORDS}|(?<!in )pbs`);
const comparesToControl = naming(`(of|to|vs|versus) (the )?(${CONTROL_WORDS})`);
const isUntreated = (part: string): boolean => (hasControlWord(part) && !comparesToControl(part)) || isVehicle(part);
/** "Colistin + vehicle" is no control. */
export const isControl = (name: Cell): boolean =>
  typeof name === "string" &&
  isUntreated(name) &&
  name.split("+").every((part) => !/\p{L}{3}/u.test(part) || isUntreated(part));

/** Whether a text ends as the names of antibiotics do. */
export const endsLikeDrug = (text: Cell): boolean => /(cin|lin|line|ime|nem|stin|xin) ?$/i.test(String(text));
export const isDrugName = (text: Cell): boolean =>
  /^\p{L}+$/u.test(String(text)) && endsLikeDrug(text) && !/time|baseline|saline/i.test(String(text));
export const isDrug = (name: string): boolean =>
  /^(drug|antibiotic|antimicrobial|abx?|agent|compound|analyte)s?( name)?$/.test(words(name));
export const isMic = (name: Cell): boolean => /^mic( \d)?( [mun]?c?g (per )?m?l)?$/.test(words(name));
export const isMicMultiple = naming("x ?mic|mic x|fold mic|mic fold|multiples? of (the )?mic|mic multiples?|times mic");
/** As a unit, "MIC" alone is a multiple of it too. */
export const isMicUnit = (text: string): boolean => isMicMultiple(text) || /^mic$/i.test(text);

/** Names of columns that tell curves apart, the likeliest first. */
export const GROUP_NAMES = [
  /^(group|curve|series|treatment|regimen|arm|heading)s?( name| id)?$/,
  /^(sample|id|label|name|condition|culture|tube|flask|well)( name| id)?$/,
  /^(strain|isolate|species|organism|genotype|medium|media|broth)( name| id)?$/,
];

export const namesGroup = (name: string): boolean => GROUP_NAMES.some((pattern) => pattern.test(words(name)));

const hasTimeWord = naming("time|times|timepoint|zeit|temps|tiempo|tempo|tijd|elapsed");
const TIME_NAME = /^((t|exposure|duration|incubation) ?)?(h|hrs?|hours?|mins?|minutes?|days?|secs?|seconds?)?$/;

export const isTime = (name: Cell): boolean =>
  !/^[\d.]|\d$/.test(String(name)) &&
  !isSpread(name) &&
  (hasTimeWord(name) ||
    /^(hours|minutes|days) /.test(words(name)) ||
    (words(name) !== "" && TIME_NAME.test(words(name))));

const FOREIGN_UNITS: readonly [RegExp, string][] = [
  [/^(minuten|minut[oi]s?)$/, "min"],
  [/^(stunden?|heures?|horas?|ore|uur)$/, "h"],
  [/^(tage|jours?|d[ií]as|giorni|dagen)$/, "d"],
  [/^(sekunden|secondes|segundos)$/, "s"],
];

/** Hours in the unit that a name holds. */
export const timeUnitOf = (name: Cell): number | undefined =>
  words(name)
    .split(" ")
    .map((word) => unitFactor(FOREIGN_UNITS.find(([names]) => names.test(word))?.[1] ?? word, "time"))
    .findLast((factor) => factor !== undefined);

const MASS_PER_VOLUME = /(?:^| )(mg|ug|mcg|ng|pg|fg|g) ?(?:per )?([mud]?l)(?: 1)?(?= |$)/;
const STATED_LEVEL = new RegExp(`\\d${MASS_PER_VOLUME.source}`);

/** mg/l in the unit that a name holds. One that is molar, or not known, is refused. */
export function levelUnitOf(name: Cell): number | undefined {
  // In "8 mg/l, measured (ng/ml)" the first unit belongs to its number.
  const text = words(name);
  const [, mass, volume] = MASS_PER_VOLUME.exec(text.replace(STATED_LEVEL, "")) ?? MASS_PER_VOLUME.exec(text) ?? [];
  if (mass) {
    const factor = unitFactor(`${mass}/${volume}`, "concentration");
    if (factor === undefined)
      throw new InputError(`${quote(name)} is in a unit that is not known here. Convert it to mg/l.`);
    return factor;
  }
  // In water, a part per million by mass is 1 mg/l.
  const parts = /(?:^| )pp([mb])(?= |$)/.exec(words(name))?.[1];
  if (parts) return parts === "m" ? 1 : 1e-3;
  if (/(?<![a-zA-Z])([mμunp]M|[mμunp]?mol)(?![a-zA-Z])/.test(String(name)))
    throw new InputError(`${quote(name)} is molar, and the molar mass is not known here. Convert it to mg/l.`);
  return undefined;
}

const LEVEL_WORDS =
  "conc|concs|concn|concentrations?|konz|konzentration|concentraci[oó]n|concentra[cç][aã]o|concentrazione|concentratie|dose|doses|level|levels";
export const hasLevelWord = naming(LEVEL_WORDS);

export const isLevel = (name: Cell): boolean =>
  !isMic(name) &&
  !isSpread(name) &&
  !naming("cfu|cells?|bacteria|bacterial|units?")(name) &&
  !/^\d/.test(String(name)) &&
  (hasLevelWord(name) || MASS_PER_VOLUME.test(words(name)));

const NO_DRUG = new RegExp(
  `^(${LEVEL_WORDS}|${SOLVENT}|control|positive|drug|antibiotic|abx?|of|in|at|per|x|xmic|mic|fold|cfu|counts?|colonies|log|rep|replicate|mean|average|bulk|nominal|target|measured|observed|actual|pp[mb]|[munpf]?c?g|[mud]?l|.|[\\d%]+)$`,
);

/** What is left of a name without its numbers, units and general words: "Tobramycin (mg/l)" gives tobramycin. */
export const drugIn = (name: Cell): string | undefined =>
  words(name)
    .split(" ")
    .filter((word) => word !== "" && !NO_DRUG.test(word))
    .join(" ")
    .slice(0, 60) || undefined;

const ARM_FILLERS = new RegExp(`(?<=^| )(${LEVEL_WORDS}|measured|observed|drug)(?= |$)`, "g");

/** The words in a header of levels that say whose they are: "8 mg l" of "8 mg/l, measured conc (mg/l)". */
export const armIn = (name: string): string =>
  words(words(name.replace(/(?<!\d ?)[mμun]c?g[/_]m?l/gi, " ")).replace(ARM_FILLERS, ""));

const COLUMN_WORDS =
  /(?<!\p{L})(log ?10|log|counts?|colonies|colony|col|cfus?|kbe|n|dilutions?|dil|diln|df|factor|multiplier|exp|exponent|vol|volume|plated|plating|[μum]l|per|of|mean|average|avg)(?!\p{L})|\/(ml|cm2?|peg)\b/giu;

/** A header without its words for what the column holds. Columns that go together share it: "2 h" of "2 h, dilution". */
export const stemOf = (name: string): string =>
  name
    .replace(/(?<=g)\/(m?l)/gi, "$1")
    .replace(COLUMN_WORDS, " ")
    .replace(/^[\s_,:;()/]+|[\s_,:;()/]+$/g, "");
