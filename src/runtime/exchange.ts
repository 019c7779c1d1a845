import fs from 'node:fs';
import path from 'node:path';
import v8 from 'node:v8';
import { EXCHANGE } from '../model/exchange/search';

const LENGTH_BYTES = 4;
const HEARTBEAT_BYTES = 128;

// Taken before the guard stands, which refuses writes to what was opened before it. `writeFileSync` would look it up.
const { writeSync } = fs;

function writeAll(descriptor: number, bytes: Buffer): void {
  for (let written = 0; written < bytes.length;) written += writeSync(descriptor, bytes, written);
}

/** The scratch folder as seen from the process that runs the tests. Its files are opened before the guard is up. */
export class Exchange {
  private readonly descriptors = new Map<string, number>();
  private readonly heartbeatRecord = Buffer.alloc(HEARTBEAT_BYTES);
  private beats = 0;

  constructor(
    private readonly folder: string,
    outputs: readonly string[],
  ) {
    for (const name of outputs)
      this.descriptors.set(name, fs.openSync(path.join(folder, name), name === EXCHANGE.found ? 'a' : 'w'));
  }

  has(name: string): boolean {
    return fs.existsSync(path.join(this.folder, name));
  }

  read<Data>(name: string): Data {
    return v8.deserialize(fs.readFileSync(path.join(this.folder, name))) as Data;
  }

  write(name: string, data: unknown): void {
    writeAll(this.descriptors.get(name)!, v8.serialize(data));
  }

  note(name: string, line: string): void {
    writeAll(this.descriptors.get(name)!, Buffer.from(`${line}\n`));
  }

  append(name: string, data: unknown): void {
    const record = v8.serialize(data);
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUInt32LE(record.length);
    writeAll(this.descriptors.get(name)!, Buffer.concat([length, record]));
  }

  readAppended<Data>(name: string): Data[] {
    const bytes = fs.readFileSync(path.join(this.folder, name));
    const records: Data[] = [];
    for (let at = LENGTH_BYTES; at <= bytes.length;) {
      const end = at + bytes.readUInt32LE(at - LENGTH_BYTES);
      if (end <= bytes.length) records.push(v8.deserialize(bytes.subarray(at, end)) as Data);
      at = end + LENGTH_BYTES;
    }
    return records;
  }

  heartbeat(name: string): void {
    this.heartbeatRecord.fill(0).writeUInt32LE(++this.beats);
    this.heartbeatRecord.write(name, LENGTH_BYTES);
    writeSync(this.descriptors.get(EXCHANGE.heartbeat)!, this.heartbeatRecord, 0, HEARTBEAT_BYTES, 0);
  }
}
