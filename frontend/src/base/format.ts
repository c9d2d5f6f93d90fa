/** Numbers and times in the user's language, and in Home Assistant's time zone. */

import { session } from "./session";
import { type Key, language, t } from "./text";

export const NONE = "—";

const STYLES = {
  time: { hour: "numeric", minute: "2-digit" },
  precise: { hour: "2-digit", minute: "2-digit", second: "2-digit", fractionalSecondDigits: 3 },
  second: { hour: "numeric", minute: "2-digit", second: "2-digit" },
  day: { dateStyle: "medium" },
  moment: { dateStyle: "medium", timeStyle: "short" },
  dayOfMonth: { day: "numeric" },
  weekday: { weekday: "short", day: "numeric", month: "short" },
  month: { month: "long", year: "numeric" },
  shortMonth: { month: "short" },
  year: { year: "numeric" },
} satisfies Record<string, Intl.DateTimeFormatOptions>;
export type TimeStyle = keyof typeof STYLES;

const UNITS: Record<string, Key> = { "m³": "units.m3", kWh: "units.kwh", Gcal: "units.gcal" };
const CLOCKS: Record<string, "h12" | "h23"> = { "12": "h12", "24": "h23" };
const AGES = [
  ["day", 86400],
  ["hour", 3600],
  ["minute", 60],
] as const;

// Making a formatter takes a hundred times as long as using it.
const formatters = new Map<string, unknown>();

function kept<T>(name: string, make: (locale: string) => T): T {
  const { hass } = session;
  const locale = hass.language.startsWith(language) ? hass.language : "en-GB";
  const { time_zone, currency } = hass.config;
  const key = [name, locale, hass.locale.time_format, time_zone, currency].join();
  if (!formatters.has(key)) formatters.set(key, make(locale));
  return formatters.get(key) as T;
}

/** A time that is given in Unix seconds. */
export function when(at: number | null, style: TimeStyle = "moment"): string {
  if (at === null) return NONE;
  const { config, locale } = session.hass;
  const hourCycle = style === "precise" ? "h23" : CLOCKS[locale.time_format];
  const options = { ...STYLES[style], timeZone: config.time_zone, hourCycle };
  return kept(style, (name) => new Intl.DateTimeFormat(name, options)).format(at * 1000);
}

/** A day that is given as 2027-01-31. */
export function day(iso: string): string {
  const options = { ...STYLES.day, timeZone: "UTC" };
  return kept("date", (name) => new Intl.DateTimeFormat(name, options)).format(new Date(iso));
}

/** A time as a field takes it, such as 2027-01-31T08:00. Without one, it is now. */
export function localTime(at = Date.now() / 1000): string {
  const options = { dateStyle: "short", timeStyle: "short" } as const;
  const timeZone = session.hass.config.time_zone;
  // Swedish writes times as ISO 8601 does.
  const format = kept("iso", () => new Intl.DateTimeFormat("sv", { ...options, timeZone }));
  return format.format(at * 1000).replace(" ", "T");
}

export const localDay = (at?: number): string => localTime(at).slice(0, 10);

/** A time of today by the clock alone, and any other with its day. */
export const soon = (at: number): string =>
  when(at, localDay(at) === localDay() ? "time" : "moment");

export function ago(at: number | null): string {
  if (at === null) return NONE;
  const seconds = Date.now() / 1000 - at;
  const [unit, size] = AGES.find(([, size]) => seconds >= size) ?? [];
  if (!unit) return t("common.just_now");
  const format = kept("ago", (name) => new Intl.RelativeTimeFormat(name, { style: "short" }));
  return format.format(-Math.floor(seconds / size), unit);
}

export function number(value: number | null, least = 0): string {
  const options = { minimumFractionDigits: least, maximumFractionDigits: 3 };
  const format = kept(`number${least}`, (name) => new Intl.NumberFormat(name, options));
  return value === null ? NONE : format.format(value);
}

export function unitName(unit: string | null): string {
  const key = UNITS[unit ?? ""];
  return key ? t(key) : (unit ?? "");
}

/** A reading or a use. Three decimals keep a column's digits under each other. */
export function amount(value: number | null, unit: string | null): string {
  return value === null ? NONE : `${number(value, 3)}\u00a0${unitName(unit)}`.trim();
}

export function money(value: number | null): string {
  const { currency } = session.hass.config;
  const options = { style: "currency", currency, currencyDisplay: "narrowSymbol" } as const;
  const format = kept("money", (name) => new Intl.NumberFormat(name, options));
  return value === null ? NONE : format.format(value);
}

/** Marks a figure that rests on missing readings or a missing price. */
export const roughly = (text: string, isEstimated: boolean): string =>
  isEstimated && text !== NONE ? `≈\u00a0${text}` : text;

/** Puts Flat 2 before Flat 10. */
export function byName(first: string, second: string): number {
  return kept("order", (name) => new Intl.Collator(name, { numeric: true })).compare(first, second);
}
