/** Changes or deletes many people at once. */

import { html, nothing } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { day } from "../../base/format";
import { session } from "../../base/session";
import { t } from "../../base/text";
import { askFirst, notify, STAY, showDialog } from "../../parts/dialog";
import type { Form } from "../../parts/form";
import { namesOf } from "../../parts/widgets";
import type { Choices } from "./model";

interface Operation {
  /** What it needs to be told, in the field `value`. */
  needs?: "groups" | "doors" | "day";
  takesAway?: boolean;
  change: (value: string) => object;
}

const OPERATIONS = {
  join: { needs: "groups", change: (id) => ({ groups: { added: [id] } }) },
  leave: { needs: "groups", takesAway: true, change: (id) => ({ groups: { removed: [id] } }) },
  give_door: { needs: "doors", change: (id) => ({ doors: { added: [id] } }) },
  take_door: { needs: "doors", takesAway: true, change: (id) => ({ doors: { removed: [id] } }) },
  last_day: { needs: "day", takesAway: true, change: (day) => ({ values: { valid_until: day } }) },
  no_last_day: { change: () => ({ values: { valid_until: "" } }) },
  suspend: { takesAway: true, change: () => ({ values: { suspended: true } }) },
  resume: { change: () => ({ values: { suspended: false } }) },
} satisfies Record<string, Operation>;
type Name = keyof typeof OPERATIONS;

/** The ids of the ticked people, and some of their names. */
export interface Chosen {
  people: string[];
  names: string;
}

export function changeMany({ people, names: who }: Chosen, choices: Choices): Promise<boolean> {
  const operation = (name: Name): Operation => OPERATIONS[name];
  const names = (Object.keys(OPERATIONS) as Name[]).filter((name) => {
    const { needs } = operation(name);
    return !needs || needs === "day" || choices[needs].length;
  });
  const offered = names.map((id) => ({ id, name: t(`many.${id}`) }));
  const count = people.length;
  let chosen = names[0] ?? "suspend";
  return showDialog({
    title: t("many.title", { count }),
    body: (dialog) => {
      const choose = ({ target }: { target: HTMLSelectElement }) => {
        chosen = target.value as Name;
        dialog.form.show(undefined);
      };
      const { needs } = operation(chosen);
      return html`<p>${who}</p>
        <div @change=${choose}>${dialog.form.select("operation", t("many.what"), offered)}</div>
        ${keyed(needs, valueField(dialog.form, needs, choices))}`;
    },
    action: t("many.apply"),
    submit: async (typed) => {
      const { change, needs, takesAway } = operation(chosen);
      const send = () =>
        session.change("people/edit_many", { people, ...change(typed.text("value")) });
      const value = typed.text("value");
      const what = needs === "day" ? day(value) : needs && namesOf([value], choices[needs]).join();
      const title = [t(`many.${chosen}`), what].filter(Boolean).join(": ");
      const question = t("many.ask_text", { count });
      if (takesAway && !(await askFirst(title, question, t("many.apply")))) return STAY;
      await send();
      return notify(t("many.done", { count }));
    },
  });
}

function valueField(form: Form, needs: Operation["needs"], choices: Choices) {
  if (needs === "day") {
    return form.input("value", t("common.last_day"), { type: "date", required: true });
  }
  const label = t(needs === "groups" ? "groups.group" : "log.door");
  return needs ? form.select("value", label, choices[needs]) : nothing;
}

export function removeMany({ people, names }: Chosen): Promise<boolean> {
  const title = t("many.ask_delete", { count: people.length });
  return askFirst(title, `${names}. ${t("people.delete_text")}`, t("common.delete"), () =>
    session.change("people/remove", { people }),
  );
}
