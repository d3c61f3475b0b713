import { createRoutes } from "../../platform/http.ts";

export const backupRoutes = createRoutes();
