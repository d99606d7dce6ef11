// The line between the app's worker and every tab that shows it, its own among them.

/** Each folder of a site has its own app, with its own storage. */
export const NAME = `forebeat ${new URL('.', location.href)}`;

export const toApp = new BroadcastChannel(`${NAME} to the app`);
export const fromApp = new BroadcastChannel(`${NAME} from the app`);
