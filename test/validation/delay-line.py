"""Passes frames between two interfaces after a delay, and loses a share of those from the first.

usage: delay-line.py LEFT RIGHT SECONDS LOSS
"""
import collections
import random
import select
import socket
import sys
import time

ALL_PROTOCOLS, SO_RCVBUFFORCE, SO_SNDBUFFORCE = 3, 33, 32


def port(name):
    raw = socket.socket(socket.AF_PACKET, socket.SOCK_RAW, socket.htons(ALL_PROTOCOLS))
    for option in (SO_RCVBUFFORCE, SO_SNDBUFFORCE):
        raw.setsockopt(socket.SOL_SOCKET, option, 1 << 25)
    raw.bind((name, 0))
    return raw


left, right = port(sys.argv[1]), port(sys.argv[2])
delay, loss = float(sys.argv[3]), float(sys.argv[4])
line = collections.deque()
while True:
    wait = max(0, line[0][0] - time.monotonic()) if line else None
    for source in select.select([left, right], [], [], wait)[0]:
        frame = source.recv(2048)
        if source is right or random.random() >= loss:
            line.append((time.monotonic() + delay, left if source is right else right, frame))
    while line and line[0][0] <= time.monotonic():
        _, sink, frame = line.popleft()
        try:
            sink.send(frame)
        except OSError:
            pass  # The link's queue is full.
