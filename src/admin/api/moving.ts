import { createRoutes } from "../../platform/http.ts";

export const movingRoutes = createRoutes();
