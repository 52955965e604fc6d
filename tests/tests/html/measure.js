// Runs in a page whose frames each hold one sheet, and writes a line for each fault of layout.

function faults(frame) {
  const page = frame.contentDocument;
  const box = (element) => element.getBoundingClientRect();
  const isWide = frame.width > 560;
  const found = [];

  if (page.documentElement.scrollWidth > page.documentElement.clientWidth) {
    found.push("the page scrolls sideways");
  }
  for (const table of page.querySelectorAll(".scroll")) {
    if (isWide && table.scrollWidth > table.clientWidth + 1) {
      found.push(`a table of #${table.closest("section").id} is cut off`);
    }
  }
  for (const drawing of page.querySelectorAll("figure > svg")) {
    const labels = [...drawing.querySelectorAll("text")];
    labels.forEach((label, index) => {
      const [own, whole] = [box(label), box(drawing)];
      if (own.left < whole.left - 1 || own.right > whole.right + 1 || own.bottom > whole.bottom + 1) {
        found.push(`the label "${label.textContent}" is cut off`);
      }
      for (const other of labels.slice(index + 1)) {
        const across = Math.min(own.right, box(other).right) - Math.max(own.left, box(other).left);
        const down = Math.min(own.bottom, box(other).bottom) - Math.max(own.top, box(other).top);
        if (across > 1 && down > 3) {
          found.push(`the label "${label.textContent}" overlaps "${other.textContent}"`);
        }
      }
    });
  }
  const gauges = [...page.querySelectorAll("td.gauge svg")];
  if (gauges.some((gauge) => box(gauge).width > 0 !== isWide)) {
    found.push("gauges belong on a wide page, and only there");
  }
  const [line, field] = [...page.querySelectorAll("#timing figure")].map(box);
  if ((line.top === field.top) !== isWide) {
    found.push("the timing's drawings belong side by side on a wide page, and only there");
  }
  if (isWide && line.top > 900) {
    found.push("the timing is not on the first screen");
  }
  return found;
}

window.onload = () => {
  const frames = [...document.querySelectorAll("iframe")];
  const lines = frames.flatMap((frame) =>
    faults(frame).map((fault) => `${frame.title} at ${frame.width} px: ${fault}`),
  );
  document.body.textContent = [`measured ${frames.length}`, ...lines].join("\n");
};
