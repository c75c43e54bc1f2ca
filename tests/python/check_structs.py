"""The ctypes structs against the C headers, as the C compiler lays those out."""

import ctypes
import subprocess
import unittest

import steerspace
from steerspace import _library, _options, _policy, _worlds, robots, stepper

STRUCTS = {
    **{f"ss_{kind}_options": _options.struct_of(kind) for kind in _options.MEMBERS},
    "ss_observer": _library.Observer, "ss_policy": _policy._Policy,
    "ss_stepper_options": stepper._Options, "ss_stepper_batch": stepper._Batch,
    "ss_robot_options": _worlds._RobotOptions, "ss_crowdnav_options": _worlds._CrowdNavOptions,
    "ss_env_state": _worlds._State, "ss_evaluation_options": robots._Options}
RENAMED = {("ss_stepper_batch", name + "s"): name + "_count"
           for name in ("scenario", "agent", "obstacle")}


def kind(type_):
    code = getattr(type_, "_type_", "P")
    return "pointer" if code not in tuple("?diILQlq") else {"?": "bool", "d": "real"}.get(
        code, "signed" if code.islower() else "unsigned")


class Structs(unittest.TestCase):
    def test_every_struct_of_the_package_is_listed(self):
        ours = {struct for struct in ctypes.Structure.__subclasses__()
                if struct.__module__.startswith("steerspace")}
        self.assertEqual(ours - set(STRUCTS.values()), set())

    def test_members_have_the_places_sizes_and_kinds_of_the_headers(self):
        """If the size of a struct differs, add the header's new members to the Python one."""
        expected, lines = [], []
        for name, struct in STRUCTS.items():
            expected.append(f"{name} {ctypes.sizeof(struct)}")
            lines.append(f'printf("{name} %zu\\n", sizeof({name}));')
            for member, type_ in struct._fields_:
                field = getattr(struct, member)
                member = RENAMED.get((name, member), member)
                expected.append(f"{name}.{member} {field.offset} {field.size} {kind(type_)}")
                lines.append(f"MEMBER({name}, {member});")
        with open("structs.c", "w") as file:
            file.write("""#include <steerspace/steerspace.h>
#define KIND(x) _Generic(x, bool: "bool", double: "real", int: "signed", long: "signed", \\
    unsigned: "unsigned", unsigned long: "unsigned", unsigned long long: "unsigned", \\
    default: "pointer")
#define MEMBER(s, m) printf(#s "." #m " %zu %zu %s\\n", offsetof(s, m), sizeof ((s *)0)->m, \\
    KIND(((s *)0)->m))
int main(void) {""" + "\n".join(lines) + 'printf("ss_error %zu\\n", sizeof(ss_error));}\n')
        subprocess.run(["env", "-u", "LD_PRELOAD", "cc", "-I", steerspace.get_include(),
                        "structs.c", "-o", "structs"], check=True)
        found = subprocess.check_output("./structs", text=True).splitlines()
        expected.append(f"ss_error {_library._MESSAGE_BYTES}")
        self.assertEqual([pair for pair in zip(found, expected) if pair[0] != pair[1]], [])
        self.assertEqual(len(found), len(expected))


unittest.main()
