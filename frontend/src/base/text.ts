/** The panel's strings. They live with the integration's others, and are bundled. */

import { config_panel as en } from "../../../custom_components/fieldlink/translations/en.json";
import { config_panel as ru } from "../../../custom_components/fieldlink/translations/ru.json";

type Strings = typeof en;
export type Key = {
  [S in keyof Strings]: `${S}.${keyof Strings[S] & string}`;
}[keyof Strings];

const STRINGS = { en, ru } satisfies Record<string, Strings>;
export let language: keyof typeof STRINGS = "en";

export function setLanguage(wanted: string): void {
  language = wanted.startsWith("ru") ? "ru" : "en";
}

export function t(key: Key, facts: Record<string, string | number> = {}): string {
  const [section = "", name = ""] = key.split(".");
  const strings: Record<string, Record<string, string>> = STRINGS[language];
  const text = strings[section]?.[name] ?? "";
  return text.replace(/\{(\w+)\}/g, (_, fact: string) => {
    const value = facts[fact] ?? "";
    return typeof value === "number" ? value.toLocaleString(language) : value;
  });
}

/** What texts that differ only in case or in the dots of ё have in common. */
export const folded = (text: string): string => text.toLowerCase().replaceAll("ё", "е");

/** The words that were typed, in that form. */
export const wordsOf = (typed: string): string[] => folded(typed).split(/\s+/).filter(Boolean);

/** The rows that fit the strictest reading of a search that any does. Flat 7 is not flat 17. */
export function search<T>(rows: T[], typed: string, textsOf: (row: T) => (string | null)[]): T[] {
  const plain = wordsOf(typed).map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  if (!plain.length) return rows;
  const isNumber = (word: string) => /^\d{1,4}$/.test(word);
  const whole = plain.map((word) => (isNumber(word) ? `(?:^|\\D)0*${word}(?!\\d)` : word));
  const joined = plain.map((word, place) =>
    place && isNumber(word) ? `${plain[place - 1]}[ .,#№-]*0*${word}(?!\\d)` : whole[place],
  );
  const texts = rows.map((row) => folded(textsOf(row).join(" ")));
  for (const reading of [joined, whole, plain]) {
    const patterns = reading.map((pattern = "") => new RegExp(pattern));
    const found = rows.filter((_, place) => patterns.every((p) => p.test(texts[place] ?? "")));
    if (found.length) return found;
  }
  return [];
}
