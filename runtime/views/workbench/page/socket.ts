import { useEffect, useMemo, useRef, useState } from "preact/hooks";

/** The page's one connection to its server. What is sent before it opens waits for that. */
export function useSocket<Reply>(onReply: (reply: Reply) => void): { send(text: string): void; isLost: boolean } {
  const socket = useMemo(() => new WebSocket(location.href.replace(/^http/, "ws").replace(/#.*/, "")), []);
  const listener = useRef(onReply);
  const [isLost, setLost] = useState(false);
  listener.current = onReply;
  socket.onmessage = ({ data }) => listener.current(JSON.parse(data));
  socket.onclose = () => setLost(true);
  useEffect(() => () => socket.close(), []);
  function send(text: string): void {
    if (socket.readyState === WebSocket.OPEN) socket.send(text);
    else socket.addEventListener("open", () => socket.send(text), { once: true });
  }
  return { send, isLost };
}
