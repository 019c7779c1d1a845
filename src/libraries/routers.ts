/** The methods by which a router of procedures, such as tRPC's, gives an object to call them on. Each takes the context. */
export const CALLER_FACTORIES = ['createCaller'];
