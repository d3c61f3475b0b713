import { createRoutes } from "../../platform/http.ts";

export const dashboardRoutes = createRoutes();
