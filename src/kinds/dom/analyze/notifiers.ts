import { ts } from 'ts-morph';
import { Footprint } from './footprint';

/** By package, the export that shows a notification in a part of the page that the application's root renders. */
const NOTIFIERS = new Map([
  ['sonner', /^toast$/],
  ['react-hot-toast', /^(toast|default)$/],
  ['react-toastify', /^toast$/],
  ['@mantine/notifications', /^(notifications|showNotification)$/],
  ['vue-sonner', /^toast$/],
  ['vue3-toastify', /^toast$/],
  ['element-plus', /^El(Message|Notification)$/],
  ['ant-design-vue', /^(message|notification)$/],
  ['antd', /^(message|notification)$/],
]);
/** Their other members, such as `promise`, do work of their own. */
export const NOTIFYING_MEMBER = /^(success|error|info|warn(ing)?|message|loading|show|open)$/;

export function notifies(module: string, exported: string): boolean {
  return NOTIFIERS.get(module)?.test(exported) === true;
}

/** Whether the code keeps its toasts in a module's variable or sends them as events, and hands them to no library. */
export function keepsOwnToasts(footprint: Footprint): boolean {
  const isVariable = (each: ts.Node): boolean =>
    ts.isVariableDeclaration(each) && (each.parent.flags & ts.NodeFlags.Let) !== 0;
  const isKept = [...footprint.code].some(isVariable) || footprint.matches(/\b(dispatchEvent|emit)\(/);
  return isKept && !footprint.packageUses.some(({ module, name }) => notifies(module, name));
}
