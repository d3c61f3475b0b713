import { createRoutes } from "../../platform/http.ts";

export const notifyRoutes = createRoutes();
