const { Project } = require('./project');

afterAll(() => Project.removeAll());
