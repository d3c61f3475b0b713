import { unescape as unescapeUrl } from "node:querystring";
import type { LogLevel } from "@logtape/logtape";
import { messageOf } from "./errors.ts";
import { DAY, HOUR, MINUTE, SECOND } from "./time.ts";

export interface Config {
  adminToken: string | null;
  /** As configured. Ids use `App.origin`, which is the pinned one. */
  origin: string | null;
  handleHost: string | null;
  siteName: string | null;
  siteDescription: string;
  contactEmail: string;
  relay: "off" | "open" | "approve";
  notify: "off" | "registered" | "open";
  notifyStrict: boolean;
  authorizedFetch: boolean;
  /** The waits between tries, in milliseconds. */
  retrySchedule: number[];
  deliveryBatch: number;
  retentionDays: number;
  logLevel: LogLevel;
  logFormat: "json" | "pretty";
  trace: boolean;
  otlpEndpoint: string | null;
  otlpHeaders: Record<string, string>;
  allowPrivateAddresses: boolean;
}

/** Reads one variable's text, or throws an error that says what was expected. */
type Parser<T> = (text: string) => T;

const DEFAULT_RETRY_SCHEDULE = "1m,10m,1h,4h,12h,1d,1d,1d";
const UNITS: Record<string, number> = { s: SECOND, m: MINUTE, h: HOUR, d: DAY };

function expected(what: string): never {
  throw new Error(what);
}

function choice<const T extends string>(...choices: T[]): Parser<T> {
  return (text) =>
    choices.find((name) => name === text.toLowerCase()) ?? expected(`one of ${choices.join(", ")}`);
}

function flag(text: string): boolean {
  if (/^(true|on|yes|1)$/i.test(text)) return true;
  return /^(false|off|no|0)$/i.test(text) ? false : expected("true or false");
}

function wholeNumber(least: number, most: number): Parser<number> {
  return (text) =>
    /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most
      ? Number(text)
      : expected(`a whole number from ${least} to ${most}`);
}

function httpUrl(text: string): string {
  return /^https?:\/\//i.test(text) && URL.canParse(text) ? text : expected("an http(s) URL");
}

function bareOrigin(text: string): URL | null {
  const url = /^https?:\/\//i.test(text) ? URL.parse(text) : null;
  return url && url.href === `${url.origin}/` ? url : null;
}

function origin(text: string): string {
  return bareOrigin(text)?.origin ?? expected("an origin with no path, like https://example.com");
}

function host(text: string): string {
  return bareOrigin(`https://${text}`)?.host ?? expected("a host name, like example.com");
}

function email(text: string): string {
  return /^[^\s@]+@[^\s@]+$/.test(text) ? text : expected("an e-mail address");
}

function waits(text: string): number[] {
  return text.split(",").map((wait) => {
    const [, amount, unit = ""] = /^(\d{1,6})\s*([smhd])$/.exec(wait.trim().toLowerCase()) ?? [];
    return Number(amount) * (UNITS[unit] ?? 0) || expected("a list of waits, like 1s,30s,5m,2h,1d");
  });
}

function headers(text: string): Record<string, string> {
  const pairs = text.split(",").map((pair) => {
    const [, name, value] = /^\s*([\w-]+)\s*=([ -~]*)$/.exec(pair) ?? [];
    return name && value
      ? [name, unescapeUrl(value.trim())]
      : expected("a list of name=value pairs");
  });
  return Object.fromEntries(pairs);
}

function logLevel(text: string): LogLevel {
  const levels = choice("trace", "debug", "info", "warning", "error", "fatal");
  return text.toLowerCase() === "warn" ? "warning" : levels(text);
}

/** A bad value is listed in `problems`, and its default stands in `config`. */
export function readConfig(variables: object): { config: Config; problems: string[] } {
  const problems: string[] = [];

  function read<T, D>(name: string, parse: Parser<T>, fallback: D): T | D {
    const text = String(Reflect.get(variables, name) ?? "").trim();
    try {
      return text === "" ? fallback : parse(text);
    } catch (error) {
      // The value is left out: /health is public, and a URL may hold a password.
      problems.push(`The variable ${name} must be ${messageOf(error)}.`);
      return fallback;
    }
  }

  const config: Config = {
    adminToken: read("ADMIN_TOKEN", String, null),
    origin: read("ORIGIN", origin, null),
    handleHost: read("HANDLE_HOST", host, null),
    siteName: read("SITE_NAME", String, null),
    siteDescription: read("SITE_DESCRIPTION", String, ""),
    contactEmail: read("CONTACT_EMAIL", email, ""),
    relay: read("RELAY", choice("off", "open", "approve"), "off"),
    notify: read("NOTIFY", choice("off", "registered", "open"), "off"),
    notifyStrict: read("NOTIFY_STRICT", flag, false),
    authorizedFetch: read("AUTHORIZED_FETCH", flag, false),
    retrySchedule: read("RETRY_SCHEDULE", waits, waits(DEFAULT_RETRY_SCHEDULE)),
    deliveryBatch: read("DELIVERY_BATCH", wholeNumber(1, 1000), 6),
    retentionDays: read("RETENTION_DAYS", wholeNumber(0, 36_500), 30),
    logLevel: read("LOG_LEVEL", logLevel, "info"),
    logFormat: read("LOG_FORMAT", choice("json", "pretty"), "json"),
    trace: read("TRACE", flag, false),
    otlpEndpoint: read("OTEL_EXPORTER_OTLP_ENDPOINT", httpUrl, null),
    otlpHeaders: read("OTEL_EXPORTER_OTLP_HEADERS", headers, {}),
    allowPrivateAddresses: read("ALLOW_PRIVATE_ADDRESSES", flag, false),
  };
  return { config, problems };
}
