"""Scripts in Unity's style. test_scripts.py plays each, and has mypy check this file."""
# ruff: noqa: F403, F405

from typing import ClassVar

from engine.unity import *


class OrbitCamera(MonoBehaviour):
    target: Transform
    distance = 8.0
    degreesPerUnit = 5.0
    _yaw = 0.0
    _pitch = 20.0

    def LateUpdate(self) -> None:
        if Input.GetMouseButton(1):
            self._yaw += Input.GetAxis("Mouse X") * self.degreesPerUnit
            self._pitch = Mathf.Clamp(self._pitch - Input.GetAxis("Mouse Y") * self.degreesPerUnit, -80, 80)
        self.distance = Mathf.Clamp(self.distance - Input.mouseScrollDelta.y, 2, 20)
        self.transform.rotation = Quaternion.Euler(self._pitch, self._yaw, 0)
        self.transform.position = self.target.position - self.transform.forward * self.distance


class Follower(MonoBehaviour):
    target: Transform
    smoothTime = 0.3
    _velocity: Vector3

    def LateUpdate(self) -> None:
        self.transform.position, self._velocity = Vector3.SmoothDamp(
            self.transform.position, self.target.position, self._velocity, self.smoothTime
        )


class Health(MonoBehaviour):
    points = 3
    bar: Slider

    def Start(self) -> None:
        self._renderer = self.GetComponent(Renderer)
        if self.bar:
            self.bar.maxValue = self.points
            self.bar.value = self.points

    def TakeDamage(self, amount: int) -> None:
        self.points -= amount
        if self.bar:
            self.bar.value = self.points
        if self.points <= 0:
            Destroy(self.gameObject)
        else:
            self.StopCoroutine("Flash")
            self.StartCoroutine("Flash")

    def Flash(self) -> IEnumerator:
        t = 0.0
        while t < 1:
            self._renderer.material.color = Color.Lerp(Color.red, Color.white, t)
            t += Time.deltaTime * 4
            yield None
        self._renderer.material.color = Color.white


@RequireComponent(Rigidbody)
class Bullet(MonoBehaviour):
    def Start(self) -> None:
        Destroy(self.gameObject, 3)

    def OnCollisionEnter(self, collision: Collision) -> None:
        collision.gameObject.SendMessage("TakeDamage", 1, SendMessageOptions.DontRequireReceiver)
        Destroy(self.gameObject)


class Turret(MonoBehaviour):
    bulletPrefab: Rigidbody
    range = 15.0
    turnSpeed = 180.0
    _target: Transform | None = None
    _nextShot = 0.0

    def Start(self) -> None:
        self.InvokeRepeating("ChooseTarget", 0, 0.25)

    def ChooseTarget(self) -> None:
        self._target, nearest = None, self.range
        for enemy in GameObject.FindGameObjectsWithTag("Enemy"):
            distance = Vector3.Distance(self.transform.position, enemy.transform.position)
            if distance < nearest:
                self._target, nearest = enemy.transform, distance

    def Update(self) -> None:
        if not self._target:
            return
        transform = self.transform
        aim = Quaternion.LookRotation(self._target.position - transform.position)
        transform.rotation = Quaternion.RotateTowards(transform.rotation, aim, self.turnSpeed * Time.deltaTime)
        if Quaternion.Angle(transform.rotation, aim) < 1 and Time.time >= self._nextShot:
            self._nextShot = Time.time + 0.5
            bullet = Instantiate(self.bulletPrefab, transform.position + transform.forward, transform.rotation)
            bullet.AddForce(transform.forward * 20, ForceMode.VelocityChange)


class Patrol(MonoBehaviour):
    waypoints: list[Transform]
    speed = 2.0
    pause = 0.5
    visits: list[str]

    def Start(self) -> IEnumerator:
        wait = WaitForSeconds(self.pause)
        while True:
            for waypoint in self.waypoints:
                yield self.StartCoroutine(self.WalkTo(waypoint.position))
                self.visits.append(waypoint.name)
                yield wait

    def WalkTo(self, goal: Vector3) -> IEnumerator:
        while self.transform.position != goal:
            self.transform.position = Vector3.MoveTowards(self.transform.position, goal, self.speed * Time.deltaTime)
            yield None


class Spawner(MonoBehaviour):
    prefabs: list[GameObject]
    limit = 20

    def OnEnable(self) -> None:
        self.InvokeRepeating(self.Spawn, 0.5, 0.1)

    def Spawn(self) -> None:
        offset = Random.insideUnitCircle * 3
        place = self.transform.position + Vector3(offset.x, 0, offset.y)
        made = Instantiate(self.prefabs[Random.Range(0, len(self.prefabs))], place, Random.rotation, self.transform)
        made.GetComponent(Renderer).material.color = Random.ColorHSV()
        if self.transform.childCount >= self.limit:
            self.CancelInvoke()


class Draggable(MonoBehaviour):
    _offset: Vector3

    def OnMouseDown(self) -> None:
        self._offset = self.transform.position - self.MouseInWorld()

    def OnMouseDrag(self) -> None:
        self.transform.position = self.MouseInWorld() + self._offset

    def MouseInWorld(self) -> Vector3:
        depth = Camera.main.WorldToScreenPoint(self.transform.position).z
        return Camera.main.ScreenToWorldPoint(Vector3(Input.mousePosition.x, Input.mousePosition.y, depth))


@RequireComponent(CharacterController)
class Walker(MonoBehaviour):
    speed = 4.0
    jumpHeight = 1.0
    _fall = 0.0

    def Awake(self) -> None:
        self._controller = self.GetComponent(CharacterController)

    def Update(self) -> None:
        if self._controller.isGrounded:
            self._fall = Mathf.Sqrt(-2 * self.jumpHeight * Physics.gravity.y) if Input.GetButtonDown("Jump") else -1
        self._fall += Physics.gravity.y * Time.deltaTime
        way = self.transform.TransformDirection(Vector3(Input.GetAxis("Horizontal"), 0, Input.GetAxis("Vertical")))
        self._controller.Move((way * self.speed + Vector3.up * self._fall) * Time.deltaTime)

    def OnControllerColliderHit(self, hit: ControllerColliderHit) -> None:
        if hit.gameObject.CompareTag("Door"):
            hit.gameObject.SetActive(False)


class ClickToBlast(MonoBehaviour):
    ground: LayerMask
    radius = 4.0

    def Update(self) -> None:
        if Input.GetMouseButtonDown(0):
            ray = Camera.main.ScreenPointToRay(Input.mousePosition)
            if hit := Physics.Raycast(ray, 100, self.ground):
                Debug.DrawLine(ray.origin, hit.point, Color.yellow, 1)
                for each in Physics.OverlapSphere(hit.point, self.radius):
                    if each.attachedRigidbody:
                        each.attachedRigidbody.AddExplosionForce(8, hit.point, self.radius, 1, ForceMode.Impulse)


@RequireComponent(MeshFilter, MeshRenderer, MeshCollider)
class Hills(MonoBehaviour):
    size = 8

    def Start(self) -> None:
        side = self.size + 1
        mesh = Mesh()
        self.GetComponent(MeshFilter).mesh = mesh
        mesh.vertices = [Vector3(x, 0.25 * x, z) for z in range(side) for x in range(side)]
        corners = [z * side + x for z in range(self.size) for x in range(self.size)]
        mesh.triangles = [i + step for i in corners for step in (0, side, 1, 1, side, side + 1)]
        mesh.RecalculateNormals()
        self.GetComponent(MeshCollider).sharedMesh = mesh


class Score(MonoBehaviour):
    instance: ClassVar["Score"]
    points = 0

    def Awake(self) -> None:
        if Score.instance:
            Destroy(self.gameObject)
            return
        Score.instance = self
        DontDestroyOnLoad(self.gameObject)

    def Add(self) -> None:
        self.points += 1
        PlayerPrefs.SetInt("best", max(self.points, PlayerPrefs.GetInt("best")))


class PauseMenu(MonoBehaviour):
    panel: GameObject
    restart: Button
    label: TextMeshProUGUI

    def Start(self) -> None:
        self.restart.onClick.AddListener(self.Restart)
        self.panel.SetActive(False)

    def Update(self) -> None:
        self.label.text = f"Score: {Score.instance.points}"
        if Input.GetKeyDown(KeyCode.Escape):
            self.panel.SetActive(not self.panel.activeSelf)
            Time.timeScale = 0 if self.panel.activeSelf else 1

    def Restart(self) -> None:
        Time.timeScale = 1
        Score.instance.Add()
        SceneManager.LoadScene(SceneManager.GetActiveScene().buildIndex)
