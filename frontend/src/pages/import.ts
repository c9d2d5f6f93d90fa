/** Imports a sheet of people or of meters, after a preview. */

import { mdiDownload, mdiFileTableOutline } from "@mdi/js";
import { html, nothing } from "lit";
import { property } from "lit/decorators.js";
import { backTo, download, link } from "../base/router";
import { Failure, session } from "../base/session";
import { t } from "../base/text";
import { element, View } from "../base/view";
import { attempt, showDialog } from "../parts/dialog";
import { table } from "../parts/table";
import { button, card, facts, heading, linkButton, notice } from "../parts/widgets";

type Kind = "people" | "meters";

interface Remarks {
  count: number;
  first: { row: number | null; column: string; message: string }[];
  url: string | null;
}

interface Outcome {
  added: number;
  changed: number;
  unchanged: number;
  errors: Remarks;
  notes: Remarks;
  ignored_columns: string[];
  ignored_sheets: string[];
  has_other_table: boolean;
  digest: string;
}

interface Job {
  file: File;
  stage: "checking" | "checked" | "importing" | "done";
  outcome?: Outcome;
  failure?: Failure;
  /** The preview was made again, as something had changed since the first. */
  isRenewed?: boolean;
}

// Outside the element, which Home Assistant removes while its tab is hidden.
const jobs: Partial<Record<Kind, Job>> = {};
const pages = new Set<Import>();

@element("fieldlink-import")
export class Import extends View {
  @property() kind: Kind = "people";

  override connectedCallback(): void {
    super.connectedCallback();
    pages.add(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    pages.delete(this);
    if (jobs[this.kind]?.stage === "done") delete jobs[this.kind];
  }

  protected override render() {
    const { kind } = this;
    const job = jobs[kind];
    const sample = () => chooseFormat(t("sheets.sample"), "sheets/sample", kind);
    const choose = html`<p class="muted">${t(`sheets.advice_${kind}`)}</p>
      <label class="button ${job ? "" : "primary"} file">
        ${t(job ? "sheets.choose_another" : "sheets.choose")}
        <input class="unseen" type="file" accept=".xlsx,.csv,.tsv,.txt"
          ?disabled=${job?.stage === "importing"} @change=${this.chosen} />
      </label>`;
    const offer = button(t("sheets.sample"), sample, { icon: mdiFileTableOutline });
    return html`${heading(t(`sheets.import_${kind}`), nothing, backTo(kind))}
      ${card(t("sheets.file"), choose, offer)}
      ${job ? card(job.file.name, this.progress(job)) : nothing}`;
  }

  private progress(job: Job) {
    const { stage, outcome, failure } = job;
    if (stage === "checking" || stage === "importing") {
      return html`<p role="status">${t(`sheets.${stage}`)}</p><progress></progress>`;
    }
    if (failure || !outcome) return notice(failure?.message);
    if (outcome.errors.count) {
      return html`${notice(t("sheets.errors", { count: outcome.errors.count }))}
      ${remarks(outcome.errors)} ${ignored(outcome)}`;
    }
    const isDone = stage === "done";
    const counts = (["added", "changed", "unchanged"] as const).map((name): [string, string] => [
      t(isDone ? `sheets.${name}` : `sheets.will_be_${name}`),
      t("common.count", { count: outcome[name] }),
    ]);
    const next = isDone
      ? linkButton(t(`sheets.show_${this.kind}`), link(this.kind), { kind: "primary" })
      : button(t("sheets.import"), () => run(this.kind, job, false), { kind: "primary" });
    return html`${notice(t(isDone ? "sheets.done" : "sheets.preview"), isDone ? "good" : "plain")}
      ${job.isRenewed && !isDone ? notice(t("sheets.renewed"), "warning") : nothing}
      <div class="figures">${facts(counts)}</div>
      ${remarks(outcome.notes)} ${ignored(outcome)}
      <div class="actions">${next}</div>`;
  }

  private async chosen({ target }: { target: HTMLInputElement }): Promise<void> {
    const [picked] = target.files ?? [];
    if (!picked) return;
    const job: Job = { file: picked, stage: "checking" };
    jobs[this.kind] = job;
    await run(this.kind, job, true);
    // So that the same file can be chosen again once it is mended.
    target.value = "";
  }
}

async function run(kind: Kind, job: Job, isPreview: boolean): Promise<void> {
  const show = (changes: Partial<Job>) => {
    Object.assign(job, changes);
    for (const page of pages) page.requestUpdate();
  };
  show({ stage: isPreview ? "checking" : "importing", failure: undefined });
  try {
    const fields = {
      kind,
      file: await upload(job),
      dry_run: isPreview,
      previewed: job.outcome?.digest,
    };
    const outcome = await session.change<Outcome>("sheets/import", fields);
    show({ stage: isPreview ? "checked" : "done", outcome });
  } catch (error) {
    const failure = Failure.of(error);
    job.isRenewed = failure.code === "sheet_preview_outdated";
    if (job.isRenewed) await run(kind, job, true);
    else show({ stage: "checked", failure });
  }
}

/** Returns the id under which Home Assistant keeps the file until it is read. */
async function upload(job: Job): Promise<string> {
  try {
    // A copy, so that what is imported is what the preview has shown.
    job.file = new File([await job.file.arrayBuffer()], job.file.name);
    const body = new FormData();
    body.append("file", job.file, "sheet");
    const response = await session.hass.fetchWithAuth("/api/file_upload", { method: "POST", body });
    return ((await response.json()) as { file_id: string }).file_id.toString();
  } catch {
    throw new Failure(t("sheets.upload_failed"));
  }
}

function remarks({ count, first, url }: Remarks) {
  if (!count) return nothing;
  const all = () => download(url ?? "");
  const hasRows = first.some(({ row }) => row);
  return html`${table({
    label: t("sheets.remarks"),
    rows: first,
    columns: [
      hasRows && { label: t("sheets.row"), cell: ({ row }) => row },
      hasRows && { label: t("sheets.column"), cell: ({ row, column }) => row && column },
      { label: t("sheets.message"), cell: ({ message }) => message, look: "wide" },
    ],
  })}
  ${url ? button(t("sheets.all_remarks", { count }), all, { icon: mdiDownload }) : nothing}`;
}

function ignored({ ignored_columns: columns, ignored_sheets: sheets, has_other_table }: Outcome) {
  const lines = [
    columns.length && t("sheets.ignored_columns", { names: columns.join(", ") }),
    sheets.length && t("sheets.ignored_sheets", { names: sheets.join(", ") }),
    has_other_table && t("sheets.other_table"),
  ];
  return lines.map((line) => (line ? html`<p class="muted">${line}</p>` : nothing));
}

/** Offer a sheet as XLSX and as CSV. */
export function chooseFormat(title: string, command: string, kind: Kind): Promise<void> {
  return attempt(title, async () => {
    const links = await session.read<SheetLinks>(command, { kind });
    await showDialog({
      title,
      body: () => html`<div class="actions">${formatButtons(links)}</div>`,
    });
  });
}

export interface SheetLinks {
  xlsx_url: string;
  csv_url: string;
}

export function formatButtons(links: SheetLinks) {
  return html`${button(t("sheets.xlsx"), () => download(links.xlsx_url), { icon: mdiDownload })}
  ${button(t("sheets.csv"), () => download(links.csv_url), { icon: mdiDownload })}`;
}
