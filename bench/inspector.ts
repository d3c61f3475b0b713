// V8's view of the Worker's isolate alone, without the local D1, KV and queue that share its process.

const SAMPLE_MICROSECONDS = 100;
const NOT_RUNNING = new Set(["(idle)", "(program)", "(root)"]);

export class Inspector {
  readonly #socket: WebSocket;
  readonly #waiting = new Map();
  #lastId = 0;

  constructor(socket: WebSocket) {
    this.#socket = socket;
    socket.addEventListener("message", ({ data }) => {
      const { id, result, error } = JSON.parse(data);
      this.#waiting.get(id)?.(error ? Promise.reject(new Error(error.message)) : result);
      this.#waiting.delete(id);
    });
    socket.addEventListener("close", ({ reason }) => {
      for (const answer of this.#waiting.values())
        answer(Promise.reject(new Error(`The inspector closed: ${reason}`)));
    });
  }

  static async connect(base: URL, worker: string): Promise<Inspector> {
    const socket = new WebSocket(new URL(`/core:user:${worker}`, base));
    await new Promise((onopen, onerror) => Object.assign(socket, { onopen, onerror }));
    return new Inspector(socket);
  }

  #call(method: string, params = {}) {
    const id = ++this.#lastId;
    this.#socket.send(JSON.stringify({ id, method, params }));
    return new Promise((resolve) => this.#waiting.set(id, resolve));
  }

  /** The profile of `work`, and the milliseconds in it during which the Worker's code was running. */
  async profile(work: () => Promise<unknown>) {
    await this.#call("Profiler.enable");
    await this.#call("Profiler.setSamplingInterval", { interval: SAMPLE_MICROSECONDS });
    await this.#call("Profiler.start");
    await work();
    const { profile } = await this.#call("Profiler.stop");
    const names = new Map(profile.nodes.map(({ id, callFrame }) => [id, callFrame.functionName]));
    const running = profile.samples.filter((id) => !NOT_RUNNING.has(names.get(id))).length;
    // No sample is taken while the isolate waits, so the gaps must not be counted.
    const interval =
      profile.timeDeltas.toSorted((a, b) => a - b)[profile.timeDeltas.length >> 1] ?? 0;
    return { profile, ownMilliseconds: (running * interval) / 1000 };
  }

  /** The most JavaScript heap in use during `work`, in bytes. */
  async peakHeap(work: () => Promise<unknown>): Promise<number> {
    let peak = 0;
    const timer = setInterval(async () => {
      peak = Math.max(peak, (await this.#call("Runtime.getHeapUsage")).usedSize);
    }, 50);
    await work().finally(() => clearInterval(timer));
    return peak;
  }
}
