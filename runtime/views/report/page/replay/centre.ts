/** scrollIntoView would move the page too. */
export function centre(node: Element, frame: Element): void {
  const [inner, outer] = [node.getBoundingClientRect(), frame.getBoundingClientRect()];
  const offset = (start: "left" | "top", end: "right" | "bottom") =>
    inner[start] >= outer[start] && inner[end] <= outer[end]
      ? 0
      : (inner[start] + inner[end] - outer[start] - outer[end]) / 2;
  frame.scrollBy(offset("left", "right"), offset("top", "bottom"));
}
