/** SHA-256, in hexadecimal. Node's crypto is slow to load, so only a run that hashes loads it. */
export function hashOf(data: string | Buffer): string {
  return (require('node:crypto') as typeof import('node:crypto')).createHash('sha256').update(data).digest('hex');
}
