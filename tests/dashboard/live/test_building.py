import asyncio

from dashboard.live import building
from tests.dashboard.support import on_own_loop


async def _step(log, since):
    async with building.turn(since):
        log.append(since)
        asyncio.get_running_loop().call_soon(log.append, "other work")
        await asyncio.sleep(0)


async def _five_steps():
    log = []
    steps = [asyncio.create_task(_step(log, since)) for since in (5, 3, 1, 4, 2)]
    await asyncio.sleep(0)
    steps[1].cancel()
    await asyncio.wait(steps)
    await asyncio.sleep(0.1)
    return log


def test_steps_go_by_arrival_with_other_work_between_them_and_survive_a_cancelled_one():
    log = on_own_loop(_five_steps())
    assert log[::2] == [5, 1, 2, 4]
    assert log[1::2] == ["other work"] * 4
