// Stands in for fflate, which fills its tables as it loads. Only compressed ELF sections need it.
exports.unzlibSync = (...args) => require('fflate/browser').unzlibSync(...args);
