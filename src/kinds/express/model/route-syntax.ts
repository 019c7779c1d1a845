import { CONSTRAINT_GROUP, VARIABLE_NAME, type RouteSyntax } from '../../http/model/route-pattern';

export const EXPRESS_4: RouteSyntax = {
  tokens: `(?<open>\\((?=[\\w/.:-]+\\)\\?))|(?<close>\\)\\?)|(?<lead>[/.](?=:\\w+(?:\\([^)]*\\))?\\?))?(?=[:(])(?::(?<name>\\w+))?(?:${CONSTRAINT_GROUP})?(?<=[\\w)])(?<maybe>\\?)?|(?<star>\\*)|(?<letter>\\w)\\?`,
};

export const EXPRESS_5: RouteSyntax = {
  tokens: `(?<open>\\{)|(?<close>\\})|(?::|(?<star>\\*))(?:(?<name>${VARIABLE_NAME})|"(?<quoted>[^"]+)")`,
};
