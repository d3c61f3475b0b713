// The three ways in. Each writes one `info` line, however it ends.

import type { Env, TaskMessage } from "./bindings.ts";
import { findProblems } from "./health.ts";
import type { Routes } from "./http.ts";
import { BeingRestored, type Invocation, Isolate, type Open } from "./invocation.ts";
import { log } from "./log/logger.ts";
import { isRestorePath } from "./restoring.ts";
import { annotateSpan, failSpan, parseTraceparent } from "./tracing/spans.ts";
import { consume } from "./work/consume.ts";
import type { Feature } from "./work/feature.ts";
import { sweepTasks } from "./work/tasks.ts";

type Context = Invocation["ctx"];

export interface Handlers {
  fetch(request: Request, env: Env, ctx: Context): Promise<Response>;
  queue(batch: MessageBatch<TaskMessage>, env: Env, ctx: Context): Promise<void>;
  scheduled(controller: ScheduledController, env: Env, ctx: Context): Promise<void>;
}

function requestIdOf({ headers }: Request): string {
  const given = headers.get("X-Request-Id") ?? "";
  if (/^[\w.:=+/@-]{1,200}$/.test(given)) return given;
  return parseTraceparent(headers.get("traceparent"))?.traceId ?? crypto.randomUUID();
}

async function health(env: Env): Promise<Response> {
  const problems = await findProblems(env);
  const ok = problems.length === 0;
  return Response.json(
    { ok, problems },
    { status: ok ? 200 : 503, headers: { "Cache-Control": "no-store" } },
  );
}

/** `renderOutage` answers when no route can be reached, as when a variable is bad. */
export function createHandlers(
  routes: Routes,
  renderOutage: (error: unknown, request: Request) => Response,
  features: Feature[],
): Handlers {
  const isolate = new Isolate(features);
  const tasks = new Map(
    features.flatMap(({ tasks = [] }) => tasks).map((task) => [task.kind, task]),
  );
  const sweeps = [sweepTasks, ...features.flatMap(({ sweeps = [] }) => sweeps)];

  async function route(request: Request, open: Open): Promise<Response> {
    try {
      return await routes.fetch(request, { app: await open() });
    } catch (error) {
      return renderOutage(error, request);
    }
  }

  return {
    fetch(request, env, ctx) {
      const { origin, pathname: path } = new URL(request.url);
      const requestId = requestIdOf(request);
      const { method } = request;
      const traceparent = request.headers.get("traceparent") ?? undefined;
      const restores = isRestorePath(path);
      const invocation = {
        env,
        ctx,
        requestId,
        origin,
        name: `${method} ${path}`,
        traceparent,
        restores,
      };
      return isolate.invoke(invocation, async (open) => {
        const started = Date.now();
        const answer = await (path === "/health" ? health(env) : route(request, open));
        const response = new Response(answer.body, answer);
        response.headers.set("X-Request-Id", requestId);
        const { status } = response;
        annotateSpan({
          "http.request.method": method,
          "url.path": path,
          "http.response.status_code": status,
        });
        if (status >= 500) failSpan(`HTTP ${status}`);
        // The path without its query, which may hold a token or a search.
        log.info("request", { method, path, status, ms: Date.now() - started });
        return response;
      });
    },

    async queue(batch, env, ctx) {
      for (const message of batch.messages) {
        const { requestId = crypto.randomUUID(), traceparent } = message.body ?? {};
        await new Promise<void>((moveOn, fail) => {
          isolate
            .invoke({ env, ctx, requestId, name: "task", traceparent }, (open) =>
              consume(open, tasks, { queue: batch.queue, message, moveOn }),
            )
            .then(moveOn, fail);
        });
      }
    },

    scheduled(_controller, env, ctx) {
      return isolate.invoke(
        { env, ctx, requestId: crypto.randomUUID(), name: "cron" },
        async (open) => {
          const opened = open();
          // One sweep's failure must not stop the others.
          const results = await Promise.allSettled(
            sweeps.map(async (sweep) => sweep(await opened)),
          );
          const errors = new Set(
            results.flatMap((result) => (result.status === "rejected" ? [result.reason] : [])),
          );
          for (const error of errors) {
            if (!(error instanceof BeingRestored)) log.error("A sweep failed", { error });
          }
          log.info("cron", { failures: errors.size });
        },
      );
    },
  };
}
