import { requireFrom } from '../../../project/files/native-require';
import type { Package } from '../../../project/packages';

interface Layer {
  /** Express 5 may return the match itself. */
  match(path: string): unknown;
}

interface Express {
  Router(): { stack: Layer[]; route(path: string): unknown };
}

/** Asks the project's own Express whether a route takes a path. No code of the project itself runs. */
export function expressMatcher({ folder }: Package): (route: string, path: string) => boolean {
  const express = requireFrom(folder)(folder) as Express;
  return (route, path) => {
    try {
      const router = express.Router();
      router.route(route);
      return Boolean(router.stack[0]!.match(path));
    } catch {
      // It refuses the route's syntax, as it would when the application starts.
      return false;
    }
  };
}
