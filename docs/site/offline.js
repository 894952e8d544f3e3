// Hands the theme its search index and its worker, which build.py puts before these lines.
var __search = {
  index: Promise.resolve(searchIndex),
  worker: URL.createObjectURL(new Blob([`(${searchWorker})()`], {type: "text/javascript"})),
};

// By default the index drops the é of Padé, and common words such as `where`.
const element = document.getElementById("__config");
const settings = JSON.parse(element.textContent);
settings.translations["search.config.pipeline"] = "";
element.textContent = JSON.stringify(settings);
