module.exports = require('./dist/core/library');
