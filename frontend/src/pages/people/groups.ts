/** The groups, each with its doors, its schedule and its members. */

import { mdiAccountGroupOutline, mdiPlus } from "@mdi/js";
import { html, nothing } from "lit";
import { Live } from "../../base/live";
import { backTo, link } from "../../base/router";
import { Failure, session } from "../../base/session";
import { t } from "../../base/text";
import { element, View } from "../../base/view";
import { askFirst, STAY, showDialog } from "../../parts/dialog";
import { table } from "../../parts/table";
import { button, chip, empty, heading, loaded, namesOf } from "../../parts/widgets";
import { type Choices, Draft, type Group, listChange, scheduleChoices } from "./model";

const NEW: Group = { id: "", name: "", doors: [], schedule: "", members: 0 };

@element("fieldlink-groups")
export class Groups extends View {
  private readonly choices = new Live<Choices>(this, "people/choices", {
    topics: ["people", "entries"],
  });

  protected override render() {
    const { value } = this.choices;
    const look = { icon: mdiPlus, kind: "primary" } as const;
    const add = value && button(t("groups.add"), () => this.edit(NEW, value), look);
    return html`${heading(t("groups.title"), add, backTo("people"))}
      <div class="card">${loaded(this.choices, (choices) => this.list(choices))}</div>`;
  }

  private list(choices: Choices) {
    if (!choices.groups.length) {
      return empty(mdiAccountGroupOutline, t("groups.none"), t("groups.none_advice"));
    }
    const doors = (group: Group) =>
      namesOf(group.doors, choices.doors).join(", ") || chip(t("standings.no_door"), "warning");
    const schedule = ({ schedule }: Group) =>
      namesOf([schedule], scheduleChoices(choices, schedule));
    const members = ({ id, members: count }: Group) =>
      html`<a href=${link("people", { group: id })}>${t("people.total", { count })}</a>`;
    const actions = (group: Group) => html`
      ${button(t("common.edit"), () => this.edit(group, choices), { of: group.name })}
      ${button(t("common.delete"), () => remove(group), { of: group.name, kind: "danger" })}`;
    return table({
      label: t("groups.title"),
      rows: choices.groups,
      key: ({ id }) => id,
      columns: [
        { label: t("groups.name"), cell: ({ name }) => name, look: "lead" },
        { label: t("pages.doors"), cell: doors },
        { label: t("people.schedule"), cell: schedule },
        { label: t("groups.members"), cell: members },
        { label: t("common.actions"), cell: actions, look: "actions" },
      ],
    });
  }

  private edit(group: Group, choices: Choices): Promise<boolean> {
    const draft = new Draft(group, ["name", "schedule"]);
    const schedules = scheduleChoices(choices, group.schedule);
    const schedule = { value: group.schedule, hint: t("groups.schedule_hint") };
    return showDialog({
      title: t(group.id ? "groups.edit" : "groups.add"),
      body: ({ form }) => html`
        ${form.input("name", t("groups.name"), { value: group.name, required: true })}
        ${choices.doors.length ? form.ticks("doors", t("pages.doors"), choices.doors, group.doors) : nothing}
        ${form.select("schedule", t("people.schedule"), schedules, schedule)}`,
      action: t("common.save"),
      submit: async (typed) => {
        const doors = listChange(group.doors, typed.list("doors"), choices.doors);
        const rights = namesOf(doors.removed, choices.doors).join(", ");
        const question = t("people.take_away_text", { name: group.name, rights });
        if (rights && !(await askFirst(t("people.ask_take_away"), question, t("common.save")))) {
          return STAY;
        }
        const change = { group: group.id || null, ...draft.values(typed), doors };
        return session.change("people/edit_group", change).catch((error) => {
          const latest = this.choices.value?.groups.find(({ id }) => id === group.id);
          throw draft.explain(Failure.of(error), latest, choices);
        });
      },
    });
  }
}

function remove({ id, name, members: count }: Group): Promise<boolean> {
  const text = t("groups.delete_text", { count });
  return askFirst(t("groups.ask_delete", { name }), text, t("common.delete"), () =>
    session.change("people/remove_group", { group: id }),
  );
}
