export { gistOf, messageOf, UserError, type Trouble } from '../model/errors';
