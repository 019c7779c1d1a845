/** An exported Hono application, or a function that returns one. Its data is an `ExportedRoutes`. */
export const HONO_KIND = 'hono';
