"""Steering: each walker makes for his next corner, veers round those he is about to meet, and is kept out of them.

Where there is no room to pass, one who has been held up claims the right of way, and those against him back off.
The latest claim wins, so that one who has been backed into a dead end gets out again.
"""

import math
from typing import Any

from engine.math import Quaternion
from engine.navigation import _surface as surfaces
from engine.navigation._surface import Spot, Surface

LONGEST_STEP = 1.0 / 30.0  # seconds; a longer frame is divided
FORESIGHT = 1.0  # seconds
PATIENCE = 0.5  # seconds
THERE = 1e-3


def _length(x: float, z: float) -> float:
    return math.sqrt(x * x + z * z)


class Walker:
    """An agent's state. `spot` is where he is on the surface, and his node is off it by `lag` while it catches up."""

    def __init__(self, node: Any) -> None:
        self.node = node
        self.controller: Any = None
        self.surface: Any = None
        self.spot: Any = None
        self.route: list[Spot] = []  # the next is last
        self.speed = self.acceleration = self.turn_speed = self.stopping_distance = self.radius = self.height = 0.0
        self.lift = 0.0  # of the node above the feet
        self.has_goal = self.goal_moved = self.is_lost = False
        self.arrived = self.reaches = True
        self.goal_x = self.goal_y = self.goal_z = self.drift = self.remaining = 0.0
        self.vx = self.vy = self.vz = self.wish_x = self.wish_z = self.push_x = self.push_z = 0.0
        self.lag_x = self.lag_z = self.from_x = self.from_z = 0.0
        self.left_x = self.left_y = self.left_z = 0.0  # where his feet were left
        self.reach = self.misplaced = 0.0
        self.held_up = self.stalled = self.least_remaining = 0.0  # seconds with no speed, and with no gain
        self.claim = self.claim_lasts = self.backs_off = self.back_x = self.back_z = 0.0
        self.settled = 0.0  # how far he had to go when he arrived
        self.at_peace = 0.0  # seconds since he was last shoved

    def aim(self, x: float, y: float, z: float) -> None:
        if not self.has_goal:
            self.is_lost = True
        elif x == self.goal_x and y == self.goal_y and z == self.goal_z:
            return
        self.goal_x, self.goal_y, self.goal_z = x, y, z
        self.has_goal = self.goal_moved = True

    def halt(self) -> None:
        self.has_goal = self.goal_moved = self.is_lost = False
        self.arrived = self.reaches = True
        self.route, self.remaining = [], 0.0

    def catch_up(self, surface: Surface) -> None:
        """Takes in what has changed since he last moved: the surface, his node's place and his goal."""
        x, y, z = self.node.position
        y -= self.lift
        if surface.count == 0:
            self.surface, self.spot, self.route, self.remaining = surface, None, [], 0.0
            self.arrived, self.reaches = True, not self.has_goal
            self.vx = self.vy = self.vz = 0.0
            return
        moved = _length(x - self.left_x, z - self.left_z) + math.fabs(y - self.left_y)
        if self.surface is None or moved > self.height / 2 + self.speed * LONGEST_STEP:
            self._place(surface, x, y, z)
            self.misplaced = _length(_length(self.lag_x, self.lag_z), y - self.spot.y)
            self.lag_x = self.lag_z = self.vx = self.vz = 0.0
        elif surface is not self.surface:
            self._place(surface, x, y, z)
        elif moved > 1e-9:
            surface.slide(self.spot, x - self.lag_x - self.spot.x, z - self.lag_z - self.spot.z)
            astray = _length(x - self.lag_x - self.spot.x, z - self.lag_z - self.spot.z)
            if astray > self.radius or math.fabs(y - self.spot.y) > self.height / 2:
                self._place(surface, x, y, z)
        self.left_x, self.left_y, self.left_z = x, y, z
        if self.has_goal and (self.is_lost or self.goal_moved):
            self._plan()
        self._measure()

    def _place(self, surface: Surface, x: float, y: float, z: float) -> None:
        self.surface, self.spot, self.is_lost = surface, surface.nearest(x, y, z, -1), True
        self.lag_x, self.lag_z = x - self.spot.x, z - self.spot.z

    def _plan(self) -> None:
        """A goal that has moved a little, as in a chase, only moves the end of the route."""
        surface = self.surface
        goal = surface.nearest(self.goal_x, self.goal_y, self.goal_z, -1)
        self.reaches = surface.island(goal) == surface.island(self.spot)
        if not self.reaches:
            goal = surface.nearest(self.goal_x, self.goal_y, self.goal_z, surface.island(self.spot))
        elif _length(_length(goal.x - self.goal_x, goal.z - self.goal_z), goal.y - self.goal_y) > self.height:
            self.reaches = False
        if not self.is_lost:
            self.drift += surfaces.distance(goal, self.route[0])
            last_turn = self.route[1] if len(self.route) > 1 else self.spot
            self.is_lost = self.drift > self.remaining / 8 or not surface.sees(last_turn, goal)
        if self.is_lost:
            self.route, self.drift = surface.route(self.spot, goal), 0.0
            self.reaches = self.reaches and self.route[0] is goal
        else:
            self.route[0] = goal
        self.is_lost = self.goal_moved = self.arrived = False
        self.stalled, self.least_remaining = 0.0, 1e300

    def _measure(self) -> None:
        self.remaining, last = 0.0, self.spot
        for index in range(len(self.route) - 1, -1, -1):
            ahead = self.route[index]
            self.remaining += surfaces.distance(last, ahead)
            last = ahead
        if not self.arrived:
            self.settled = self.remaining
            self.arrived = self.remaining <= self.stopping_distance + THERE
        elif self.remaining > max(self.settled, self.stopping_distance) + 2 * self.radius + THERE:
            # He has been shoved off his place. He goes back once the others have passed, or he would bar their way.
            self.arrived = self.at_peace < PATIENCE
            self.is_lost = self.is_lost or not self.arrived

    def _choose_way(self, dt: float) -> None:
        """Sets the velocity that he would like, were he alone."""
        self.wish_x = self.wish_z = 0.0
        if self.arrived:
            return
        route, spot, surface = self.route, self.spot, self.surface
        in_sight = False
        while len(route) > 1 and surface.sees(spot, route[len(route) - 2]):
            route.pop()
            in_sight = True
        if not in_sight and not surface.sees(spot, route[len(route) - 1]):  # he has been pushed round a corner
            self.route = route = surface.route(spot, route[0])
        ahead = route[len(route) - 1]
        if len(route) > 1 and _length(ahead.x - spot.x, ahead.z - spot.z) < THERE / 10:
            ahead = route[len(route) - 2]
        self._measure()
        away = _length(ahead.x - spot.x, ahead.z - spot.z)
        if away > 0.0 and not self.arrived:
            left = self.remaining - self.stopping_distance
            pace = min(self.speed, math.sqrt(self.acceleration * left), left / dt)  # braking at half of what he can
            self.wish_x, self.wish_z = (ahead.x - spot.x) * pace / away, (ahead.z - spot.z) * pace / away

    def _count_delay(self, dt: float) -> bool:
        """Whether he has run out of patience."""
        self.stalled += dt
        self.at_peace += dt
        if self.remaining < self.least_remaining - self.radius / 10:
            self.stalled, self.least_remaining = 0.0, self.remaining
        self.backs_off, self.claim_lasts = max(self.backs_off - dt, 0.0), max(self.claim_lasts - dt, 0.0)
        if self.claim_lasts == 0.0:
            self.claim = 0.0
        is_slow = _length(self.vx, self.vz) < _length(self.wish_x, self.wish_z) / 5
        self.held_up = self.held_up + dt if is_slow else 0.0
        return self.held_up > (3 * PATIENCE if self.claim > 0.0 and self.backs_off == 0.0 else PATIENCE)

    def _advance(self, dt: float) -> None:
        pace = _length(self.wish_x, self.wish_z)
        x, z = self.wish_x + self.push_x * pace, self.wish_z + self.push_z * pace
        if self.backs_off > 0.0:
            x, z = self.back_x * pace, self.back_z * pace
        scale = pace / max(_length(x, z), pace, 1e-12)
        x, z = x * scale - self.vx, z * scale - self.vz
        scale = min(self.acceleration * dt / max(_length(x, z), 1e-12), 1.0)
        self.vx, self.vz = self.vx + x * scale, self.vz + z * scale
        self.push_x = self.push_z = 0.0
        self.from_x, self.from_z = self.spot.x, self.spot.z
        if self.vx != 0.0 or self.vz != 0.0:
            self.surface.slide(self.spot, self.vx * dt, self.vz * dt)

    def _lose_blocked_speed(self, dt: float) -> None:
        """Walls and neighbours slow him, but a shove does not send him coasting."""
        x, z = (self.spot.x - self.from_x) / dt, (self.spot.z - self.from_z) / dt
        scale = min(_length(self.vx, self.vz) / max(_length(x, z), 1e-12), 1.0)
        self.vx, self.vz = x * scale, z * scale
        if _length(self.vx, self.vz) < 1e-9:
            self.vx = self.vz = 0.0

    def _move_node(self, dt: float) -> None:
        lag = _length(self.lag_x, self.lag_z)
        if lag > 0.0:
            scale = max(1.0 - max(self.speed, self.height) * dt / lag, 0.0)
            self.lag_x, self.lag_z = self.lag_x * scale, self.lag_z * scale
        node, x, y, z = self.node, self.spot.x + self.lag_x, self.spot.y, self.spot.z + self.lag_z
        if self.controller is not None:
            self.controller.simple_move(((x - self.left_x) / dt, 0.0, (z - self.left_z) / dt))
            self.vy = (node.position.y - self.lift - self.left_y) / dt
        else:
            self.vy = (y - self.left_y) / dt if self.vx != 0.0 or self.vz != 0.0 else 0.0
            if _length(x - self.left_x, z - self.left_z) + math.fabs(y - self.left_y) > 1e-9:
                node.position = (x, y + self.lift, z)
        self.left_x, self.left_z = x, z
        self.left_y = y if self.controller is None else self.left_y + self.vy * dt
        pace = _length(self.vx, self.vz)
        if self.turn_speed > 0.0 and pace > self.speed / 20 and not self.arrived:
            half = math.atan2(self.vx, self.vz) / 2
            facing = Quaternion(0.0, math.sin(half), 0.0, math.cos(half))
            most = self.turn_speed * dt * min(2 * pace / max(self.speed, 1e-12), 1.0)  # so jostling does not spin him
            node.rotation = Quaternion.rotate_towards(node.rotation, facing, most)


def _neighbours(walkers: list[Walker]) -> list[Walker]:
    """Those who may soon meet, two by two. They are found by a sweep along X."""
    starts = []
    for index in range(len(walkers)):
        a = walkers[index]
        a.reach = a.radius * 1.2 + min(max(_length(a.wish_x, a.wish_z), _length(a.vx, a.vz)) * FORESIGHT, 3 * a.radius)
        if a.radius > 0.0:
            starts.append((a.spot.x - a.reach, index))
    starts.sort()
    ordered, pairs = [walkers[start[1]] for start in starts], []
    for index in range(len(ordered)):
        a = ordered[index]
        for other in range(index + 1, len(ordered)):
            b = ordered[other]
            if b.spot.x - b.reach > a.spot.x + a.reach:
                break
            near = _length(a.spot.x - b.spot.x, a.spot.z - b.spot.z) < a.reach + b.reach
            if near and -0.9 * a.height < a.spot.y - b.spot.y < 0.9 * b.height:
                pairs.append(a)
                pairs.append(b)
    return pairs


def _veer(a: Walker, b: Walker) -> None:
    """If `a` is on course to meet `b`, he leans to the side on which they would pass. Head on, that is his right."""
    pace = _length(a.wish_x, a.wish_z)
    x, z, room = b.spot.x - a.spot.x, b.spot.z - a.spot.z, 1.1 * (a.radius + b.radius)
    closing_x, closing_z = a.wish_x - b.vx, a.wish_z - b.vz
    closing, apart = _length(closing_x, closing_z), _length(x, z)
    if pace < 1e-9 or closing < 1e-9 or x * a.wish_x + z * a.wish_z <= 0.0:
        return
    if apart > a.remaining - a.stopping_distance + room / 2 or a.remaining < room / 2:
        return  # he stops before then, and would only circle
    ahead, aside = (x * closing_x + z * closing_z) / closing, (x * closing_z - z * closing_x) / closing
    if ahead <= 0.0 or math.fabs(aside) >= room:
        return
    seconds = max(ahead - math.sqrt(room * room - aside * aside), 0.0) / closing
    if seconds < FORESIGHT:
        lean = (1.0 - seconds / FORESIGHT) * min(2.0 - 2.0 * math.fabs(aside) / room, 1.0) * min(closing / pace, 1.0)
        if aside > 0.02 * room:
            lean = -lean
        a.push_x += closing_z / closing * lean
        a.push_z -= closing_x / closing * lean


def _queue_behind(a: Walker, b: Walker) -> None:
    """Many cannot stand on one spot, so `a` has arrived when he gets no nearer for those who are there."""
    if a.arrived or a.stalled < PATIENCE:
        return
    room = a.radius + b.radius
    shares_goal = b.arrived and len(b.route) > 0 and surfaces.distance(a.route[0], b.route[0]) < room
    is_taken = a.stalled > 4 * PATIENCE and a.remaining < a.stopping_distance + 1.5 * room
    if (shares_goal or is_taken) and a.speed > 0.0 and surfaces.distance(a.spot, b.spot) < 1.3 * room:
        a.arrived = True


def _insist(a: Walker, b: Walker) -> None:
    """Has `b` back off, if he presses against `a`, who has the better claim. He passes it on to those behind him."""
    x, z = b.spot.x - a.spot.x, b.spot.z - a.spot.z
    apart = _length(x, z)
    if a.claim > b.claim and 1e-9 < apart < 1.1 * (a.radius + b.radius) and x * b.wish_x + z * b.wish_z < 0.0:
        is_ahead = x * a.back_x + z * a.back_z > 0.0 if a.backs_off > 0.0 else x * a.wish_x + z * a.wish_z > 0.0
        if is_ahead:
            b.back_x, b.back_z, b.backs_off = x / apart, z / apart, PATIENCE / 2
            b.claim, b.claim_lasts = a.claim - 1e-3, PATIENCE / 2
            if a.backs_off == 0.0:
                a.claim_lasts = 4 * PATIENCE


def _separate(a: Walker, b: Walker, most: float) -> bool:
    """Moves two who overlap apart, by up to `most`, and says whether they did."""
    x, z = b.spot.x - a.spot.x, b.spot.z - a.spot.z
    apart = _length(x, z)
    if a.radius + b.radius - apart <= THERE:
        return False
    a.at_peace = b.at_peace = 0.0
    depth = min(a.radius + b.radius - apart, most)
    if apart < 1e-9:  # any way will do, but a heap must not spread along one line
        angle = 1e3 * (a.spot.x + a.spot.z) + 1.0
        x, z, apart = math.cos(angle), math.sin(angle), 1.0
    share = 0.5 if a.arrived == b.arrived else 0.8 if a.arrived else 0.2  # one who is standing makes way
    a.surface.slide(a.spot, -x / apart * depth * share, -z / apart * depth * share)
    b.surface.slide(b.spot, x / apart * depth * (1.0 - share), z / apart * depth * (1.0 - share))
    return True


def _step(walkers: list[Walker], dt: float) -> None:
    latest = 0.0
    for a in walkers:
        a._choose_way(dt)
        latest = max(latest, a.claim)
    for a in walkers:
        if a._count_delay(dt):
            latest += 1.0
            a.claim, a.claim_lasts, a.held_up, a.backs_off = latest, 4 * PATIENCE, 0.0, 0.0
    pairs = _neighbours(walkers)
    for index in range(0, len(pairs), 2):
        a, b = pairs[index], pairs[index + 1]
        _veer(a, b)
        _veer(b, a)
        _queue_behind(a, b)
        _queue_behind(b, a)
        if latest > 0.0:
            _insist(a, b)
            _insist(b, a)
    for a in walkers:
        a._advance(dt)
    for _ in range(6):
        overlapped = False
        for index in range(0, len(pairs), 2):
            a, b = pairs[index], pairs[index + 1]
            if _separate(a, b, max(a.speed + b.speed, a.height) * dt):
                overlapped = True
        if not overlapped:
            break
    for a in walkers:
        a._lose_blocked_speed(dt)


def walk(groups: list[Any], dt: float) -> list[Walker]:
    """Moves each (surface, walkers) on by a frame. It returns those who were found far from their surface."""
    walkers, misplaced = [], []
    for surface, group in groups:
        for a in group:
            a.catch_up(surface)
            if a.spot is not None:
                walkers.append(a)
            if a.misplaced > a.height:
                misplaced.append(a)
    parts = int(min(math.ceil(dt / LONGEST_STEP - 1e-9), 1000.0))
    for _ in range(max(parts, 1)):
        _step(walkers, dt / max(parts, 1))
    for a in walkers:
        a._move_node(dt)
        a._measure()
    return misplaced
