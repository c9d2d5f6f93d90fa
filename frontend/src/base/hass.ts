/** The few parts of Home Assistant's frontend object that the panel relies on. */

export interface Connection {
  readonly connected: boolean;
  sendMessagePromise<T>(message: object): Promise<T>;
  subscribeMessage<T>(
    onEvent: (event: T) => void,
    message: object,
    options: { resubscribe: boolean },
  ): Promise<() => Promise<void>>;
  addEventListener(type: "ready" | "disconnected", listener: () => void): void;
  removeEventListener(type: "ready" | "disconnected", listener: () => void): void;
}

export interface Hass {
  connection: Connection;
  language: string;
  locale: { time_format: string };
  config: { time_zone: string; currency: string };
  themes: object;
  dockedSidebar: string;
  fetchWithAuth(path: string, init: RequestInit): Promise<Response>;
}

/** Fieldlink's own page in Settings, where devices and doors are added. */
export const SETTINGS = "/config/integrations/integration/fieldlink";

export const devicePage = (deviceId: string): string => `/config/devices/device/${deviceId}`;
