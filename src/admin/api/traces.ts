import { createRoutes } from "../../platform/http.ts";

export const traceRoutes = createRoutes();
