/** One person: their form, their cards and their passages. With no id, it adds one. */

import { mdiPlus } from "@mdi/js";
import { html, nothing } from "lit";
import { state } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import { repeat } from "lit/directives/repeat.js";
import { Live } from "../../base/live";
import { backTo, link, navigate, onNavigation, param } from "../../base/router";
import { Failure, session } from "../../base/session";
import { t } from "../../base/text";
import { element, View } from "../../base/view";
import { askFirst, attempt, notify, showDialog } from "../../parts/dialog";
import { Form, Typed } from "../../parts/form";
import { button, card, heading, loaded, type Named, namesOf, notice } from "../../parts/widgets";
import "../doors/log";
import { cardField } from "./card-wait";
import {
  type Choices,
  Draft,
  listChange,
  type Person,
  personEditor,
  scheduleChoices,
  standingChip,
} from "./model";

const TEXTS = ["name", "note", "schedule", "valid_from", "valid_until"] as const;
type Edited = Pick<Person, (typeof TEXTS)[number] | "doors" | "groups">;

type PersonDraft = Draft<(typeof TEXTS)[number], Edited>;

function edited(person?: Person): Edited {
  const { name = "", note = "", schedule = "", valid_from = "", valid_until = "" } = person ?? {};
  const { doors = [], groups = [] } = person ?? {};
  return { name, note, schedule, valid_from, valid_until, doors, groups };
}

// Outside the element, which Home Assistant makes anew when it restarts.
const unsaved = new Map<string | null, { draft: PersonDraft; typed: Typed }>();
onNavigation(() => unsaved.clear());

@element("fieldlink-person")
export class PersonPage extends View {
  private readonly personId = param("id") || null;
  private readonly unsaved = unsaved.get(this.personId);
  @state() private draft = this.unsaved?.draft ?? new Draft(edited(), TEXTS);
  /** Whether something was typed, which newer data must not replace. */
  @state() private isTouched = !!this.unsaved;
  private readonly edit = personEditor();
  private readonly form = new Form(this);
  private readonly choices = new Live<Choices>(this, "people/choices", {
    topics: ["people", "entries"],
    rest: 1,
  });
  private readonly person = this.personId
    ? new Live<Person>(this, "people/get", {
        fields: () => ({ person: this.personId }),
        topics: ["people", "entries"],
        onValue: (person) => this.follow(person),
      })
    : undefined;
  /** The last that was heard, so that a reload of the entry does not take the form away. */
  private known: { person?: Person; choices?: Choices } = {};

  protected override render() {
    const person = this.person?.value ?? this.known.person;
    const choices = this.choices.value ?? this.known.choices;
    const failure = this.person?.failure ?? this.choices.failure;
    this.known = { person, choices };
    const title = this.person ? (person?.name ?? t("log.person")) : t("people.new");
    const top = heading(
      title,
      person && !failure ? this.actions(person) : nothing,
      backTo("people"),
    );
    if (!choices || (this.person && !person) || failure?.code === "person_deleted") {
      return html`${top} ${loaded({ failure }, () => nothing)}`;
    }
    return html`${top} ${failure ? notice(failure.message) : nothing}
      ${person?.is_disabled ? notice(t("people.device_disabled"), "warning") : nothing}
      <div class="halves">
        ${card(t("people.details"), keyed(this.draft, this.fields(choices)))}
        <div>
          ${person ? cards(person, choices) : nothing}
          ${person ? html`<fieldlink-log .person=${person.id}></fieldlink-log>` : nothing}
        </div>
      </div>`;
  }

  private actions(person: Person) {
    const { id, name } = person;
    const set = (suspended: boolean) =>
      session.change("people/edit", { person: id, values: { suspended } });
    const suspend = () =>
      askFirst(
        t("people.ask_suspend", { name }),
        t("people.suspend_text"),
        t("people.suspend"),
        () => set(true),
      );
    const resume = () => attempt(t("people.resume"), () => set(false));
    const remove = () =>
      askFirst(
        t("people.ask_delete", { name }),
        t("people.delete_text"),
        t("common.delete"),
        async () => {
          await session.change("people/remove", { people: [id] });
          navigate(link("people"), { replace: true });
        },
      );
    return html`${standingChip(person)}
    ${button(t(person.suspended ? "people.resume" : "people.suspend"), person.suspended ? resume : suspend)}
    ${button(t("common.delete"), remove, { kind: "danger" })}`;
  }

  private fields(choices: Choices) {
    const { form } = this;
    const typed = this.draft === this.unsaved?.draft ? this.unsaved.typed : undefined;
    const opened: Edited = typed
      ? {
          ...this.draft.opened,
          ...typed.all(),
          doors: typed.list("doors"),
          groups: typed.list("groups"),
        }
      : this.draft.opened;
    const card = typed?.text("cards") ?? param("card");
    const latest = this.person?.value;
    const isOvertaken = this.isTouched && !form.isBusy && latest && !this.isOpenedWith(latest);
    const schedules = scheduleChoices(choices, opened.schedule);
    const schedule = { value: opened.schedule, hint: t("people.schedule_hint") };
    const touch = ({ currentTarget }: { currentTarget: HTMLFormElement }) => {
      this.isTouched = true;
      unsaved.set(this.personId, { draft: this.draft, typed: new Typed(currentTarget) });
    };
    const save = (event: SubmitEvent) => form.submit(event, (typed) => this.save(typed, choices));
    return html`<form novalidate @input=${touch} @submit=${save}>
      ${form.input("name", t("people.name"), { value: opened.name, required: true })}
      ${this.person ? nothing : cardField(form, choices.readers, null, { value: card })}
      ${choices.groups.length ? form.ticks("groups", t("groups.title"), choices.groups, opened.groups) : nothing}
      ${form.ticks("doors", t("people.own_doors"), choices.doors, opened.doors, doorsHint(choices))}
      ${schedules.length > 1 ? form.select("schedule", t("people.schedule"), schedules, schedule) : nothing}
      <div class="pair">
        ${form.input("valid_from", t("common.first_day"), { type: "date", value: opened.valid_from })}
        ${form.input("valid_until", t("common.last_day"), { type: "date", value: opened.valid_until })}
      </div>
      ${form.input("note", t("people.note"), { type: "lines", value: opened.note })} ${form.banner()}
      ${isOvertaken ? notice(t("people.overtaken"), "warning") : nothing}
      <div class="actions">
        ${form.submitButton(t("common.save"))}
        ${this.isTouched ? html`<span class="muted">${t("people.unsaved")}</span>` : nothing}
      </div>
    </form>`;
  }

  private follow(person: Person): void {
    if (!this.isTouched && !this.isOpenedWith(person))
      this.draft = new Draft(edited(person), TEXTS);
  }

  private isOpenedWith(person: Person): boolean {
    return JSON.stringify(edited(person)) === JSON.stringify(this.draft.opened);
  }

  private async save(typed: Typed, choices: Choices): Promise<void> {
    const { draft, personId: person } = this;
    const doors = listChange(draft.opened.doors, typed.list("doors"), choices.doors);
    const groups = listChange(draft.opened.groups, typed.list("groups"), choices.groups);
    const lost = [
      ...namesOf(groups.removed, choices.groups),
      ...namesOf(doors.removed, choices.doors),
    ];
    const question = t("people.take_away_text", {
      name: draft.opened.name,
      rights: lost.join(", "),
    });
    if (lost.length && !(await askFirst(t("people.ask_take_away"), question, t("common.save"))))
      return;
    const cards = { added: typed.list("cards") };
    const change = { person, ...draft.values(typed), doors, groups, cards };
    const id = await this.edit(change).catch((error) => {
      throw draft.explain(Failure.of(error), this.person?.value, choices);
    });
    notify(t("common.saved"));
    if (!person) return navigate(link("people/person", { id }), { replace: true });
    this.isTouched = false;
    unsaved.clear();
    this.draft = new Draft(edited(await session.read<Person>("people/get", { person })), TEXTS);
    await this.updateComplete;
    this.querySelector<HTMLElement>("form .primary")?.focus();
  }
}

function doorsHint({ doors, groups }: Choices): string {
  if (!doors.length) return t("doors.none");
  return groups.length ? t("people.own_doors_hint") : "";
}

function cards(person: Person, { readers }: Choices) {
  const issue = (lost?: Named) => {
    const edit = personEditor();
    const removed = lost ? [lost.id] : [];
    return showDialog({
      title: t(lost ? "cards.replace_title" : "cards.add"),
      body: ({ form }) => html`
        ${lost ? html`<p>${t("cards.replace_text", { card: lost.id })}</p>` : nothing}
        ${cardField(form, readers, person.id, { required: true })}`,
      action: t(lost ? "cards.replace" : "cards.give"),
      submit: (typed) =>
        edit({ person: person.id, cards: { added: typed.list("cards"), removed } }),
    });
  };
  const withdraw = ({ id }: Named) =>
    askFirst(
      t("cards.ask_withdraw", { card: id }),
      t("cards.withdraw_text"),
      t("cards.withdraw"),
      () => session.change("people/edit", { person: person.id, cards: { removed: [id] } }),
    );
  const item = (held: Named) => html`<li>
    <span class="text code">${held.name}</span>
    <span class="actions">
      ${button(t("cards.replace"), () => issue(held), { of: held.id })}
      ${button(t("cards.withdraw"), () => withdraw(held), { of: held.id, kind: "danger" })}
    </span>
  </li>`;
  const list = person.cards.length
    ? html`<ul class="list">${repeat(person.cards, ({ id }) => id, item)}</ul>`
    : html`<p class="muted">${t("cards.none")}</p>`;
  return card(
    t("cards.title"),
    list,
    button(t("cards.add"), () => issue(), { icon: mdiPlus }),
  );
}
