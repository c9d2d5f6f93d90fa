/** The list of people, and its search. */

import {
  mdiAccountGroupOutline,
  mdiAccountPlusOutline,
  mdiAccountSearchOutline,
  mdiContactlessPayment,
  mdiDownload,
  mdiUpload,
} from "@mdi/js";
import { html, nothing } from "lit";
import { ago, when } from "../../base/format";
import { Live } from "../../base/live";
import { link, navigate, param, params } from "../../base/router";
import { session } from "../../base/session";
import { t } from "../../base/text";
import { element, View } from "../../base/view";
import { attempt, showDialog } from "../../parts/dialog";
import { choiceFilter, pageParam, setPage, textFilter } from "../../parts/filters";
import { Selection, table } from "../../parts/table";
import {
  button,
  empty,
  heading,
  linkButton,
  loaded,
  namesOf,
  notice,
  pager,
} from "../../parts/widgets";
import { chooseFormat } from "../import";
import "./card-wait";
import type { ShownCard } from "./card-wait";
import { type Chosen, changeMany, removeMany } from "./many";
import { type Choices, type Found, type Person, STANDINGS, standingChip } from "./model";

function filter() {
  const { standing, ...others } = params("text", "group", "standing");
  return { ...others, standing: Object.hasOwn(STANDINGS, standing) ? standing : "" };
}

const addButton = () =>
  linkButton(t("people.add"), link("people/person"), {
    icon: mdiAccountPlusOutline,
    kind: "primary",
  });
const importButton = () =>
  linkButton(t("sheets.import"), link("people/import"), { icon: mdiUpload });

@element("fieldlink-people")
export class People extends View {
  private readonly selection = new Selection(this);
  private readonly choices = new Live<Choices>(this, "people/choices", {
    topics: ["people", "entries"],
    rest: 1,
  });
  private readonly found = new Live<Found>(this, "people/search", {
    fields: () => ({ ...filter(), page: pageParam() }),
    topics: ["people", "entries"],
    every: 15,
    rest: 0.5,
  });

  protected override render() {
    const save = () => chooseFormat(t("sheets.export"), "sheets/export", "people");
    const actions = html`
      ${linkButton(t("groups.title"), link("people/groups"), { icon: mdiAccountGroupOutline })}
      ${importButton()} ${button(t("sheets.export"), save, { icon: mdiDownload })} ${addButton()}`;
    return html`${heading(t("pages.people"), actions)}
      <div class="card">${this.filters()} ${loaded(this.found, (found) => this.list(found))}</div>`;
  }

  private filters() {
    const { groups = [], readers = [] } = this.choices.value ?? {};
    const standings = (Object.keys(STANDINGS) as Person["standing"][]).map((id) => ({
      id,
      name: t(`standings.${id}`),
    }));
    const byCard = button(t("people.find_by_card"), () => this.findByCard(), {
      icon: mdiContactlessPayment,
    });
    return html`<div class="filters">
      ${textFilter("text", t("common.search"), { hint: t("people.search_hint") })}
      ${groups.length || param("group") ? choiceFilter("group", t("groups.group"), t("common.all"), groups) : nothing}
      ${choiceFilter("standing", t("people.standing"), t("common.all"), standings)}
      ${readers.length ? byCard : nothing}
    </div>`;
  }

  private list({ people, total, page, pages, withdrawn_from: former }: Found) {
    const withdrawn = former.map((name) => notice(t("cards.withdrawn_from", { name }), "warning"));
    if (!total) {
      const first = html`${importButton()} ${addButton()}`;
      return Object.values(filter()).some(Boolean)
        ? html`${withdrawn} ${empty(mdiAccountSearchOutline, t("people.nobody_found"))} ${this.bar(0)}`
        : empty(mdiAccountPlusOutline, t("people.none"), t("people.none_advice"), first);
    }
    const { doors, groups } = this.choices.value ?? {};
    const rights = (person: Person) =>
      [...namesOf(person.groups, groups), ...namesOf(person.doors, doors)].join(", ");
    return html`${withdrawn}
      <p class="muted" role="status">${t("people.total", { count: total })}</p>
      ${table({
        label: t("pages.people"),
        rows: people,
        key: ({ id }) => id,
        ticks: { selection: this.selection, nameOf: ({ name }) => name },
        columns: [
          { label: t("people.name"), cell: nameCell, look: "lead" },
          { label: t("people.standing"), cell: standingChip, look: "bare" },
          { label: t("cards.title"), cell: cardsCell, look: "bare" },
          { label: t("people.rights"), cell: rights, look: "wide" },
          { label: t("people.last_passage"), cell: lastPassage },
        ],
      })}
      ${pager(page, pages, setPage)} ${this.bar(total)}`;
  }

  private bar(total: number) {
    const { selection, choices } = this;
    const tickAll = () =>
      attempt(t("common.selection"), async () =>
        selection.replace(await session.read<string[]>("people/ids", filter())),
      );
    const act = (dialog: (chosen: Chosen, choices: Choices) => Promise<boolean>) => async () => {
      const chosen = { people: [...selection.ids], names: selection.summary() };
      if (choices.value && (await dialog(chosen, choices.value))) selection.clear();
    };
    return selection.bar(
      total,
      tickAll,
      html`${button(t("common.delete"), act(removeMany), { kind: "danger" })}
      ${button(t("many.change"), act(changeMany), { kind: "primary" })}`,
    );
  }

  private findByCard(): Promise<boolean> {
    return showDialog({
      title: t("people.find_by_card"),
      body: (dialog) => {
        const onCard = ({ card }: ShownCard) => {
          navigate(link("people", { text: card }), { replace: true });
          dialog.close(true);
        };
        return html`<p class="muted">${t("people.find_by_card_text")}</p>
          <fieldlink-card-wait .readers=${this.choices.value?.readers ?? []} .onCard=${onCard}>
          </fieldlink-card-wait>`;
      },
    });
  }
}

function nameCell({ id, name, note }: Person) {
  return html`<a href=${link("people/person", { id })}>${name}</a><small class="clipped">${note}</small>`;
}

function cardsCell({ cards }: Person) {
  return cards.map(({ id, name }) => html`<div class="code" title=${name}>${id}</div>`);
}

function lastPassage({ last_access: last }: Person) {
  return (
    last && html`<span title=${when(last.at)}>${ago(last.at)}</span><small>${last.door}</small>`
  );
}
