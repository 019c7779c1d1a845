// The package's index builds every node definition as it loads, which each start would wait for.
declare module '@babel/types/lib/retrievers/getBindingIdentifiers' {
  export { getBindingIdentifiers as default } from '@babel/types';
}

declare module '@babel/types/lib/validators/generated' {
  export { isStatement } from '@babel/types';
}
