"""The peer: each stream puts a block a second through a chain of 12 SimPy stores. Prints hops a second."""
import sys
import time

import simpy

STAGES = 12
streams, seconds = map(int, sys.argv[1:])
env = simpy.Environment()
stores = [simpy.Store(env) for _ in range(STAGES)]
hops = 0


def stage(index):
    global hops
    while True:
        block = yield stores[index].get()
        hops += 1
        if index + 1 < STAGES:
            stores[index + 1].put(block)


def stream(number):
    yield env.timeout(number / streams)
    while True:
        stores[0].put({"stream": number})
        yield env.timeout(1)


for index in range(STAGES):
    env.process(stage(index))
for number in range(streams):
    env.process(stream(number))
start = time.perf_counter()
env.run(until=seconds)
print(hops / (time.perf_counter() - start))
