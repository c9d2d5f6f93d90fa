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

/** A test for whether some texts have every word that was typed. */
export function matcher(typed: string): (...texts: (string | null)[]) => boolean {
  const words = folded(typed).split(/\s+/).filter(Boolean);
  return (...texts) => {
    const whole = words.length ? folded(texts.join(" ")) : "";
    return words.every((word) => whole.includes(word));
  };
}
