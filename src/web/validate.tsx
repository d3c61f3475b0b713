import { createRoutes } from "../platform/http.ts";

export const validateRoutes = createRoutes();
