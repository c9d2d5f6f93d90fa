/** Data that a page reads, and reads again whenever it may have changed. */

import type { ReactiveController, ReactiveControllerHost } from "lit";
import { Failure, session, type Topic } from "./session";

interface Source<T> {
  /** The command's fields. When they change, it is asked at once. */
  fields?: () => object;
  topics?: Topic[];
  /** Seconds between two readings with no news. */
  every?: number;
  /** Seconds that news waits after a reading, if that is costly. */
  rest?: number;
  onValue?: (value: T) => void;
}

const USUAL_SECONDS = 60;

export class Live<T> implements ReactiveController {
  value?: T;
  failure?: Failure;
  private asked = "";
  private answered = "";
  private readings = 0;
  private isBusy = false;
  private isDue = false;
  private timer?: number;
  private stopListening?: () => void;

  constructor(
    private readonly host: ReactiveControllerHost,
    private readonly command: string,
    private readonly source: Source<T> = {},
  ) {
    host.addController(this);
  }

  /** Whether the value or the failure is that of the present fields. */
  get isCurrent(): boolean {
    return this.answered === this.wanted;
  }

  private get wanted(): string {
    return JSON.stringify(this.source.fields?.() ?? {});
  }

  hostConnected(): void {
    this.asked = "";
    document.addEventListener("visibilitychange", this.readSoon);
    this.stopListening = session.listen((happening) => {
      if (happening === "all") void this.read();
      else if (this.source.topics?.some((topic) => topic === happening)) this.readSoon();
    });
    this.host.requestUpdate();
  }

  hostDisconnected(): void {
    document.removeEventListener("visibilitychange", this.readSoon);
    this.stopListening?.();
    this.stopListening = undefined;
    this.readings += 1;
    clearTimeout(this.timer);
  }

  hostUpdate(): void {
    if (this.wanted !== this.asked) void this.read();
  }

  private readonly readSoon = (): void => {
    if (this.isBusy) this.isDue = true;
    else if (!document.hidden) void this.read();
  };

  private async read(): Promise<void> {
    if (!this.stopListening || !session.isLive) return;
    const { fields, onValue, every = USUAL_SECONDS, rest = 0 } = this.source;
    const reading = ++this.readings;
    clearTimeout(this.timer);
    this.asked = this.wanted;
    this.isBusy = true;
    this.isDue = false;
    const answer = await session.read<T>(this.command, fields?.()).catch(Failure.of);
    if (reading !== this.readings) return;
    if (session.isLive) this.answered = this.asked;
    if (!(answer instanceof Failure)) {
      this.value = answer;
      this.failure = undefined;
      onValue?.(answer);
    } else if (answer.code !== "offline") {
      // While the link is lost, the old value stays under a notice that it is stale.
      this.value = undefined;
      this.failure = answer;
    }
    this.host.requestUpdate();
    this.timer = setTimeout(() => {
      this.isBusy = false;
      this.timer = setTimeout(this.readSoon, this.isDue ? 0 : every * 1000);
    }, rest * 1000);
  }
}
