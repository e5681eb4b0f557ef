// Stands in for node:child_process in the command. Commander asks for it at once, which loads all of Node's
// streams and sockets, but only spawns subcommands that are programs of their own.
exports.spawn = (...args) => require('child_process').spawn(...args);
