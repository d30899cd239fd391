/** Node's module for starting programs. Few runs start one, and loading it takes as long as a small run's own work. */
export function childProcess() {
  return require('node:child_process') as typeof import('node:child_process');
}
