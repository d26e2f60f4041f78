"use strict";
// A report is moved aside unchanged, so only its address tells that it is not in force.
{
  const setAside = location.pathname.match(/\/set-aside\/(?:earlier|attempt)-\d+\/(plan-\d+\/)?report\.html$/);
  if (setAside) {
    const warning = document.getElementById("not-in-force");
    warning.hidden = false;
    warning.querySelector("a").href = `${setAside[1] ? "../" : ""}../../report.html`;
    document.title = `Not in force: ${document.title}`;
    for (const part of document.querySelectorAll(".in-force")) part.hidden = true;
  }
}
