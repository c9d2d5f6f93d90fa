/** People and groups as the integration gives them, and a form's changes to them. */

import { day } from "../../base/format";
import { Failure, session } from "../../base/session";
import { t } from "../../base/text";
import { GLANCE_MS } from "../../parts/dialog";
import type { Typed } from "../../parts/form";
import { chip, type Named, type Tone } from "../../parts/widgets";

export const STANDINGS = {
  active: "good",
  suspended: "bad",
  expired: "bad",
  not_yet_valid: "warning",
  no_card: "warning",
  no_door: "warning",
} satisfies Record<string, Tone>;

export interface Person extends Named {
  note: string;
  cards: Named[];
  doors: string[];
  groups: string[];
  schedule: string;
  valid_from: string;
  valid_until: string;
  suspended: boolean;
  is_disabled: boolean;
  standing: keyof typeof STANDINGS;
  last_access: { at: number; door: string } | null;
}

export interface Group extends Named {
  doors: string[];
  schedule: string;
  members: number;
}

export interface Choices {
  doors: Named[];
  schedules: Named[];
  readers: Named[];
  groups: Group[];
}

export interface Found {
  people: Person[];
  total: number;
  page: number;
  pages: number;
  withdrawn_from: string[];
}

export const standingChip = ({ standing }: Person) =>
  chip(t(`standings.${standing}`), STANDINGS[standing]);

/** The schedules to choose from. One that was deleted stays, so that saving keeps it. */
export function scheduleChoices({ schedules }: Choices, present: string): Named[] {
  const isLost = present && !schedules.some(({ id }) => id === present);
  const lost = isLost ? [{ id: present, name: t("people.schedule_lost") }] : [];
  return [{ id: "", name: t("people.any_time") }, ...lost, ...schedules];
}

type Texts<K extends string> = Record<K, string>;

/** A record as its form was opened. A change is only what was made to differ from that. */
export class Draft<K extends string, R extends Texts<K>> {
  /** The values that the user knows of. The integration refuses to replace newer ones. */
  private readonly seen: Texts<K>;

  constructor(
    readonly opened: R,
    private readonly names: readonly K[],
  ) {
    this.seen = { ...opened };
  }

  values(typed: Typed): { values: object; expected: object } {
    const changed = this.names.filter((name) => typed.text(name) !== this.opened[name]);
    return {
      values: Object.fromEntries(changed.map((name) => [name, typed.text(name)])),
      expected: Object.fromEntries(changed.map((name) => [name, this.seen[name]])),
    };
  }

  /** Tell of the newer value that an edit has met. The next try may then replace it. */
  explain(failure: Failure, latest: Texts<K> | undefined, choices: Choices): Failure {
    const name = this.names.find((each) => failure.fields.includes(each));
    if (failure.code !== "changed_meanwhile" || !name || !latest) return failure;
    const value = latest[name];
    this.seen[name] = value;
    const schedule = scheduleChoices(choices, value).find(({ id }) => id === value);
    const text = name.startsWith("valid_") && value ? day(value) : value;
    const now = t("people.newer_value", {
      value: name === "schedule" ? `${schedule?.name}` : text,
    });
    return new Failure(`${failure.message} ${now}`, failure.code, failure.fields);
  }
}

/** What was ticked and unticked. What the form did not offer stays as it is. */
export function listChange(before: string[], ticked: string[], offered: Named[]) {
  const shown = offered.map(({ id }) => id).filter((id) => before.includes(id));
  return {
    added: ticked.filter((id) => !before.includes(id)),
    removed: shown.filter((id) => !ticked.includes(id)),
  };
}

/** Sends a form's edits of a person. A withdrawn card is given once its warning has stood. */
export function personEditor() {
  let warnedOf: string | undefined;
  return async (change: {
    cards: { added: string[]; removed?: string[] };
    person: string | null;
  }) => {
    const cards = change.cards.added.join();
    try {
      return await session.change<string>("people/edit", {
        ...change,
        reissues: cards === warnedOf,
      });
    } catch (error) {
      if (Failure.of(error).code === "card_was_withdrawn") {
        setTimeout(() => {
          warnedOf = cards;
        }, GLANCE_MS);
      }
      throw error;
    }
  };
}
