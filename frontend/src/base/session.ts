/** The link to the integration: its commands, its news, and whether it can be reached. */

import type { Hass } from "./hass";
import { language, t } from "./text";

/** What a page may have to read again. "all" also follows each change of ours. */
export type Topic = "doors" | "people" | "log" | "entries" | "all";
type Happening = Topic | "status" | "theme";

const RETRY_MS = 1000;

/** An error in the user's words. It may stand beside any of its `fields`. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly code = "",
    readonly fields: string[] = [],
    readonly facts: Record<string, string> = {},
  ) {
    super(message);
  }

  static of(error: unknown): Failure {
    if (error instanceof Failure) return error;
    const { message = "", code, fields, facts } = (error ?? {}) as Partial<Failure>;
    if (fields) return new Failure(message, code, fields, facts);
    if (code === "unauthorized") return new Failure(t("common.unauthorized"), code);
    if (!session.isLive) return new Failure(t("common.connection_lost"), "offline");
    console.error(error);
    return new Failure(t("common.unexpected"));
  }
}

class Session {
  hass!: Hass;
  /** False from a loss of the connection until the integration sends news again. */
  isLive = false;
  /** Whether it has failed to be live, and is not merely starting. */
  isStale = false;
  private readonly listeners = new Set<(happening: Happening) => void>();
  /** Counts connections. An id of an earlier one may mean another subscription now. */
  private epoch = 0;
  private stopNews?: () => void;
  private retry?: number;

  start(): void {
    this.hass.connection.addEventListener("ready", this.connect);
    this.hass.connection.addEventListener("disconnected", this.lose);
    this.connect();
  }

  stop(): void {
    this.hass.connection.removeEventListener("ready", this.connect);
    this.hass.connection.removeEventListener("disconnected", this.lose);
    clearTimeout(this.retry);
    this.stopNews?.();
    this.isLive = this.isStale = false;
  }

  listen(listener: (happening: Happening) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  tell(happening: Happening): void {
    for (const listener of [...this.listeners]) listener(happening);
  }

  /** Ask for something. */
  async read<T>(command: string, fields: object = {}): Promise<T> {
    // Home Assistant would queue it, and a door must not open minutes later.
    if (!this.isLive) throw new Failure(t("common.not_sent"), "offline");
    try {
      return await this.hass.connection.sendMessagePromise<T>(message(command, fields));
    } catch (error) {
      throw Failure.of(error);
    }
  }

  /** Change something. Whatever comes of it, the page then reads how things are. */
  async change<T>(command: string, fields: object = {}): Promise<T> {
    try {
      return await this.read<T>(command, fields);
    } finally {
      this.tell("all");
    }
  }

  /** Get a command's events, until the returned function is called or the link is lost. */
  subscribe<T extends object>(
    command: string,
    fields: object,
    onEvent: (event: T) => void,
    onFailure: (failure: Failure) => void,
  ): () => void {
    const epoch = this.epoch;
    let isWanted = true;
    const subscribed = this.hass.connection.subscribeMessage<T | { error: unknown }>(
      (event) => {
        if (!isWanted) return;
        if ("error" in event) onFailure(Failure.of(event.error));
        else onEvent(event);
      },
      message(command, fields),
      { resubscribe: false },
    );
    subscribed.catch((error) => isWanted && onFailure(Failure.of(error)));
    return () => {
      if (!isWanted) return;
      isWanted = false;
      subscribed.then((stop) => (epoch === this.epoch ? stop() : undefined)).catch(() => {});
    };
  }

  private readonly connect = (): void => {
    clearTimeout(this.retry);
    this.stopNews?.();
    this.stopNews = this.subscribe<{ topics: Topic[] }>(
      "overview/news",
      {},
      ({ topics }) => {
        if (!this.isLive) this.setLive(true);
        for (const topic of topics) this.tell(topic);
      },
      () => {
        // After a restart, Home Assistant answers before it has loaded the integration.
        this.setLive(false);
        this.retry = setTimeout(this.connect, RETRY_MS);
      },
    );
  };

  private readonly lose = (): void => {
    this.epoch += 1;
    this.setLive(false);
  };

  private setLive(isLive: boolean): void {
    this.isLive = isLive;
    this.isStale = !isLive;
    this.tell("status");
    if (isLive) this.tell("all");
  }
}

function message(command: string, fields: object): object {
  return { ...fields, type: `fieldlink/${command}`, language };
}

export const session = new Session();
