// dmeta as someone who clones it gets it, but with the working tree's files, committed or not.
const fs = require('node:fs');
const path = require('node:path');
const { Project, ROOT } = require('../support/project');

const NOT_SOURCES = ['node_modules', 'dist', '.git', '.dub'];

/** Keeps the machine's own hooks, signing and excludes out of a test's commits. */
const GIT_ENV = {
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'a',
  GIT_AUTHOR_EMAIL: 'a@example.com',
  GIT_COMMITTER_NAME: 'a',
  GIT_COMMITTER_EMAIL: 'a@example.com',
};

/** The last argument may be the options of `exec`. */
function succeed(project, command, ...args) {
  const options = typeof args.at(-1) === 'object' ? args.pop() : {};
  const { status, stdout, stderr } = project.exec(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

function copyOfSources() {
  const copy = new Project();
  const filter = (file) => !NOT_SOURCES.includes(path.basename(path.relative(ROOT, file)));
  fs.cpSync(ROOT, copy.dir, { recursive: true, filter });
  return copy;
}

/** Makes the folder a repository of one commit, and returns its hash. */
function commitAll(project) {
  const git = (...args) => succeed(project, 'git', ...args, { env: GIT_ENV });
  git('init');
  git('add', '.');
  git('commit', '-m', 'all');
  return git('rev-parse', 'HEAD').trim();
}

module.exports = { commitAll, copyOfSources, GIT_ENV, succeed };
