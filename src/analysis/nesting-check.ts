import { ts, type Project as MorphProject } from 'ts-morph';
import { isNestedTooDeeply, isStackOverflow, NestedTooDeeply } from '../model/nesting';
import { normalPath } from '../project/paths';

/** Keeps code that is nested too deeply out of a compiler. */
export class NestingCheck {
  private readonly passed = new WeakSet<ts.SourceFile>();

  /** The compiler's file system adds to `read`, which is emptied here once those files have passed. */
  constructor(
    private readonly morph: MorphProject,
    private readonly read: string[],
  ) {}

  parsing<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw isStackOverflow(error) ? this.refusal(this.read.at(-1)!) : error;
    }
  }

  checked(compiler: ts.Program): ts.Program {
    const fresh = compiler
      .getSourceFiles()
      .filter((it) => !this.passed.has(it) && !it.isDeclarationFile && !it.fileName.includes('/node_modules/'));
    const deep = fresh.find((source) => isNestedTooDeeply<ts.Node>(source, ts.forEachChild));
    if (deep) throw this.refusal(deep.fileName);
    for (const source of fresh) this.passed.add(source);
    this.read.length = 0;
    return compiler;
  }

  /** The compiler stays warm, so it must forget the file and what brought it in. */
  private refusal(file: string): NestedTooDeeply {
    for (const name of [file, ...this.read.splice(0)]) {
      const source = this.morph.getSourceFile(name);
      if (source && !source.isDeclarationFile()) this.morph.removeSourceFile(source);
    }
    return new NestedTooDeeply(normalPath(file));
  }
}
