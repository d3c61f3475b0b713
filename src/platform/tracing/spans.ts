import { type Attributes, SpanStatusCode, trace } from "@opentelemetry/api";
import { messageOf } from "../errors.ts";

/** Whether this invocation is being traced. When it is not, nothing here does any work. */
export function isTracing(): boolean {
  return trace.getActiveSpan()?.isRecording() ?? false;
}

export function withSpan<T>(
  name: string,
  attributes: Attributes,
  work: () => Promise<T>,
): Promise<T> {
  if (!isTracing()) return work();
  return trace.getTracer("fedge").startActiveSpan(name, { attributes }, async (span) => {
    try {
      return await work();
    } catch (error) {
      failSpan(messageOf(error));
      throw error;
    } finally {
      span.end();
    }
  });
}

export function annotateSpan(attributes: Attributes): void {
  trace.getActiveSpan()?.setAttributes(attributes);
}

export function failSpan(message: string): void {
  trace.getActiveSpan()?.setStatus({ code: SpanStatusCode.ERROR, message });
}

/** The W3C header value that continues the present trace. */
export function currentTraceparent(): string | undefined {
  const context = isTracing() ? trace.getActiveSpan()?.spanContext() : undefined;
  return context && `00-${context.traceId}-${context.spanId}-01`;
}
