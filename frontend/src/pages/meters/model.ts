/** Meters as the integration gives them. */

import { byName } from "../../base/format";
import { t } from "../../base/text";
import { chip, type Named, type Tone } from "../../parts/widgets";

const WARNINGS = {
  continuous_flow: "bad",
  no_flow: "bad",
  stopped: "bad",
  verify: "warning",
} satisfies Record<string, Tone>;
// These tell what was done, and are no fault.
const PLAIN_REMARKS = ["replaced", "corrected"];

export interface Meter {
  id: string;
  name: string;
  area: string | null;
  account: string | null;
  serial: string | null;
  kind: string | null;
  unit: string | null;
  /** Of its settings. Null while its device's entry is not running. */
  revision: number | null;
  reading: number | null;
  last_contact: number | null;
  this_month: number | null;
  last_month: number | null;
  verify_by: string | null;
  price: number | null;
  warnings: (keyof typeof WARNINGS)[];
}

/** The names of the kinds of meter, and the texts of the remarks. */
export interface Words {
  kinds: Record<string, string>;
  remarks: Record<string, string>;
}

export interface MeterList extends Words {
  meters: Meter[];
}

export interface Figures {
  use: number | null;
  cost: number | null;
  estimated: boolean;
  remarks: string[];
}

export interface FittedMeter {
  serial: string | null;
  since: number | null;
  until: number | null;
  first_reading: number | null;
  final_reading: number | null;
}

type Signature = [by: string, at: number];

export interface HistoryItem {
  sort: "entry" | "correction";
  id: number;
  type: string;
  label: string;
  entered: Signature;
  withdrawn: Signature | null;
}

export interface MeterDetails extends Meter, Words {
  revision: number;
  entry_id: string;
  weight_field: "litres_per_pulse" | "pulses_per_kwh" | "pulses_per_gcal" | null;
  has_transmitter: boolean;
  last_correction: number;
  succession: FittedMeter[];
  history: HistoryItem[];
}

export const warningChips = ({ warnings }: Meter) =>
  warnings.map((warning) => chip(t(`warnings.${warning}`), WARNINGS[warning]));

export const remarkChips = (remarks: string[], words: Words) =>
  remarks.map((remark) =>
    chip(words.remarks[remark] ?? "", PLAIN_REMARKS.includes(remark) ? "plain" : "warning"),
  );

export function areasOf(meters: Meter[]): Named[] {
  const names = new Set(meters.flatMap(({ area }) => area ?? []));
  return [...names].sort(byName).map((name) => ({ id: name, name }));
}
