// What compiling a pattern needs to know of Unicode. All of it comes from the host, and only when asked for.

import { fatal } from "../io/fatal.ts";
import { type CaseMapping, mappingOf } from "../string/caseTables.ts";
import { MAX_CODE_POINT } from "../string/codePoints.ts";
import { CharSet } from "./sets.ts";

export interface UnicodeData {
  /** Maps the characters that are equal when case is ignored to one of them. */
  folding(isUnicode: boolean): CaseMapping;
  /** Takes what stands between the braces of `\p{}`. Null if there is no such property. */
  property(name: string): CharSet | null;
}

const PLANE = 0x10000;
const FIRST_LOW_SURROGATE = 0xdc00;

/** Above these, a plane's code points all have the same properties, apart from its last two. */
const variedPoints = (plane: number): number => (plane <= 3 ? PLANE : plane === 14 ? 0x1001 : 1);

/** In two parts, so that no surrogates pair up. */
function sampleTexts(): string[] {
  const units = new Uint16Array(10 * PLANE);
  let length = 0;
  for (let point = 0; point <= MAX_CODE_POINT; point++) {
    if (point % PLANE === variedPoints(point >> 16)) point |= 0xfffd;
    if (point >= PLANE) units[length++] = 0xd7c0 + (point >> 10);
    units[length++] = point >= PLANE ? 0xdc00 + (point & 0x3ff) : point;
  }
  const text = Buffer.from(units.buffer, 0, 2 * length).toString("utf16le");
  return [text.slice(0, FIRST_LOW_SURROGATE), text.slice(FIRST_LOW_SURROGATE)];
}

function hostFolding(isUnicode: boolean): CaseMapping {
  const twice = isUnicode ? /^(.)\1$/iu : /^(.)\1$/i;
  const leaders = new Map<string, string[]>();
  return mappingOf((character) => {
    const key = character.toLowerCase().toUpperCase();
    const candidates = leaders.get(key) ?? [];
    const leader = candidates.find((candidate) => twice.test(candidate + character));
    if (leader === undefined) leaders.set(key, [...candidates, character]);
    return leader ?? character;
  });
}

/** For build time. */
class HostData implements UnicodeData {
  private readonly foldings: CaseMapping[] = [];
  private readonly properties = new Map<string, CharSet | null>();
  private samples: string[] | undefined;

  folding(isUnicode: boolean): CaseMapping {
    return (this.foldings[+isUnicode] ??= hostFolding(isUnicode));
  }

  property(name: string): CharSet | null {
    if (!this.properties.has(name)) this.properties.set(name, this.search(name));
    return this.properties.get(name)!;
  }

  private search(name: string): CharSet | null {
    let members: RegExp;
    try {
      members = new RegExp(`\\p{${name}}+`, "gu");
    } catch {
      return null;
    }
    const set = new CharSet();
    for (const run of (this.samples ??= sampleTexts()).flatMap((text) => text.match(members) ?? [])) {
      set.append(run.codePointAt(0)!, [...run.slice(-2)].pop()!.codePointAt(0)!);
    }
    return set;
  }
}

export const HOST_DATA = new HostData();

// The properties for patterns that are compiled at run time. A slash separates the names of one.
const CATEGORIES = `L/Letter Lu/Uppercase_Letter Ll/Lowercase_Letter Lt/Titlecase_Letter Lm/Modifier_Letter
  Lo/Other_Letter M/Mark Mn/Nonspacing_Mark Mc/Spacing_Mark Me/Enclosing_Mark N/Number Nd/Decimal_Number
  Nl/Letter_Number No/Other_Number P/Punctuation Pc/Connector_Punctuation Pd/Dash_Punctuation Ps/Open_Punctuation
  Pe/Close_Punctuation Pi/Initial_Punctuation Pf/Final_Punctuation Po/Other_Punctuation S/Symbol Sm/Math_Symbol
  Sc/Currency_Symbol Sk/Modifier_Symbol So/Other_Symbol Z/Separator Zs/Space_Separator Zl/Line_Separator
  Zp/Paragraph_Separator C/Other Cc/Control Cf/Format Cs/Surrogate Co/Private_Use`;
const SCRIPTS = `Latin/Latn Greek/Grek Cyrillic/Cyrl Arabic/Arab Hebrew/Hebr Han/Hani Hiragana/Hira Katakana/Kana
  Hangul/Hang Thai Devanagari/Deva`;
const BINARY = `Any ASCII ASCII_Hex_Digit/AHex Alphabetic/Alpha Uppercase/Upper Lowercase/Lower White_Space/space
  ID_Start/IDS ID_Continue/IDC Diacritic/Dia Emoji Emoji_Presentation/EPres Emoji_Modifier/EMod
  Emoji_Modifier_Base/EBase Extended_Pictographic/ExtPict Regional_Indicator/RI`;

class Property {
  /** `names` has a space on both sides of each. */
  constructor(
    readonly names: string,
    readonly set: CharSet,
    readonly next: Property | null,
  ) {}
}

function commonProperties(): Property | null {
  const spellings = (list: string, prefixes: string[]): string[][] =>
    list.split(/\s+/).map((names) => names.split("/").flatMap((name) => prefixes.map((prefix) => prefix + name)));
  return [
    ...spellings(CATEGORIES, ["", "gc=", "General_Category="]),
    ...spellings(SCRIPTS, ["sc=", "Script="]),
    ...spellings(BINARY, [""]),
  ].reduceRight<Property | null>(
    (next, names) => new Property(` ${names.join(" ")} `, HOST_DATA.property(names[0])!, next),
    null,
  );
}

/** Made at build time, for run time. It holds only what patterns with these flags can ask for. */
export class TabulatedData implements UnicodeData {
  private readonly unitFolding: CaseMapping | null;
  private readonly pointFolding: CaseMapping | null;
  private readonly properties: Property | null;

  constructor(mayIgnoreCase: boolean, mayBeUnicode: boolean) {
    this.unitFolding = mayIgnoreCase ? HOST_DATA.folding(false) : null;
    this.pointFolding = mayIgnoreCase && mayBeUnicode ? HOST_DATA.folding(true) : null;
    this.properties = mayBeUnicode ? commonProperties() : null;
  }

  folding(isUnicode: boolean): CaseMapping {
    return (isUnicode ? this.pointFolding : this.unitFolding) ?? fatal("no case folding was built for these flags");
  }

  property(name: string): CharSet {
    for (let entry = this.properties; entry !== null; entry = entry.next) {
      if (entry.names.includes(` ${name} `)) return entry.set;
    }
    return fatal("a pattern that was made at run time needs a Unicode property that only constant patterns can have");
  }
}
