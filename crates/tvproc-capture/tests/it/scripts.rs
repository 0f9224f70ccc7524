//! Scripts of `i2cset` and `i2ctransfer`.

use crate::support::*;

pub(crate) const SCRIPT: &str = "#!/bin/sh
set -e
i2cset -y 1 0x45 0x03 0x4a  # contrast
sleep 0.1; sudo /usr/sbin/i2cset -f -y 1 69 4 18 b && echo done
i2ctransfer -y 1 \\
    w1@0x50 0x00 \\
    r2 > /dev/null 2>&1
exit 0
";

#[test]
fn a_script_gives_its_frames() {
    read(SCRIPT)
        .gives("w2@0x45 0x03 0x4a\nw2@0x45 0x04 0x12\nw1@0x50 0x00\nr0@0x50\n")
        .notes("neither what was acknowledged");
}

#[test]
fn arguments_mean_what_they_do_to_the_tools() {
    for (call, frames) in [
        ("i2cset -y 1 0x45 3", "w1@0x45 0x03"),
        ("i2cset -y 1 0x45 3 c", "w1@0x45 0x03"),
        ("$ i2cset 1 0x45 010 0", "w2@0x45 0x08 0x00"),
        ("i2cset -y 1 0x45 3 0x1234 w", "w3@0x45 0x03 0x34 0x12"),
        ("i2cset -y 1 0x45 3 7 8 i", "w3@0x45 0x03 0x07 0x08"),
        ("i2cset -y 1 0x45 3 7 8 s", "w4@0x45 0x03 0x02 0x07 0x08"),
        (
            "i2cset -yr 1 0x45 3 7",
            "w2@0x45 0x03 0x07\nw1@0x45 0x03\nr0@0x45",
        ),
        ("i2cget -y 1 0x44", "r0@0x44"),
        ("i2cget -y 1 0x50 9 w", "w1@0x50 0x09\nr0@0x50"),
        (
            "i2ctransfer -y 1 w4@0x45 1 0xfe+",
            "w4@0x45 0x01 0xfe 0xff 0x00",
        ),
        (
            "i2ctransfer -y 1 w2@0x45 0- w2 5=",
            "w2@0x45 0x00 0xff\nw2@0x45 0x05 0x05",
        ),
    ] {
        read(call).gives(&format!("{frames}\n"));
    }
}

#[test]
fn frames_and_calls_may_mix() {
    read("w1@0x45 0x01\ni2ctransfer -y 1 w1@0x45 0x02\nw1@0x45 0x03\n")
        .gives("w1@0x45 0x01\nw1@0x45 0x02\nw1@0x45 0x03\n");
}

#[test]
fn a_prompt_may_stand_before_a_call() {
    for prompt in ["$", "/ #", "~ #", "pi@tv:~ $", "root@tv:/tmp#"] {
        read(format!("{prompt} i2cset -y 1 0x45 3 4\n{prompt}\n")).gives("w2@0x45 0x03 0x04\n");
    }
}

#[test]
fn comments_and_harmless_commands_send_nothing() {
    for line in [
        "# i2cset -y 1 0x45 9 9",
        "sleep 1 # i2cset -y 1 0x45 9 9",
        "echo \"step #1; it's (nearly) done\"",
        "set -euo pipefail",
        "cd /tmp; sleep $PAUSE",
    ] {
        read(format!("{line}\ni2cset -y 1 0x45 3 4\n{line}\n")).gives("w2@0x45 0x03 0x04\n");
    }
}

#[test]
fn words_are_split_as_by_a_shell() {
    for call in ["3 \\\n4", "3\\\n  4", "> log 3 4", "3 2>/dev/null 4"] {
        read(format!("i2cset -y 1 0x45 {call}\n")).gives("w2@0x45 0x03 0x04\n");
    }
}

#[test]
fn whatever_could_hide_or_steer_a_call_is_an_error_that_names_its_line() {
    let call = "i2cset -y 1 0x45 3 4";
    for line in [
        "[ -e night ] && CALL",
        "true && CALL",
        "true &&",
        "CALL &",
        "CALL>log",
        ": <<'OLD'",
        "cat <<END",
        ": '",
        "echo \"",
        "echo \"$(./more)\"",
        "echo \" #\"; ./more",
        "(",
        "$SET -y 1 0x45 5 6",
        "SET=i2cset",
        "/tmp # CALL",
        ". ./more.sh",
        "alias i2cset=true",
        "set -n",
        "night_mode",
    ] {
        let line = line.replace("CALL", call);
        read(format!("{line}\n{call}\n")).fails("line 1: ");
        read(format!("{call}\n{line}\n{call}\n")).fails("line 2: ");
    }
    read(format!("exit\n{call}\n")).fails("line 2: this call comes after `exit`");
    read(format!("echo \\\n{call}\n")).fails("no I²C frames");
    read(format!("{call} \\\n\nw\n")).fails("line 3: an empty line");
    read(format!("$ {call}\n# {call}\n")).fails("line 2: among prompts");
    read("w1@0x45 0x01\nSET=i2cset\n$SET -y 1 0x45 3 4\n").fails("line 3: this has a variable");
}

#[test]
fn whatever_needs_a_shell_or_a_bus_is_an_error() {
    for (script, cause) in [
        (
            "A=0x45\nCALL\ni2cset -y 1 $A 3 4",
            "line 3: this has a variable",
        ),
        ("CALL\nA=0x45", "sets a variable"),
        ("for i in 1 2; do CALL; done", "loop"),
        (
            "while true\ndo\n  CALL\ndone",
            "line 4: this is part of a loop",
        ),
        ("if [ -e x ]; then\nCALL\nfi", "condition"),
        ("off() {\nCALL\n}", "function"),
        ("false || CALL", "needs a shell"),
        ("echo \"a; CALL\"", "needs a shell"),
        ("watch CALL", "another command"),
        ("CALL\nexit\nCALL", "after `exit`"),
        ("CALL\ni2cset -y 2 0x45 3 4", "two I²C buses"),
        ("CALL \\", "backslash"),
        ("i2cset -y -m 0x0f 1 0x45 3 4", "depends on a read"),
        ("CALL bp", "checksum"),
        ("CALL 5", "a mode"),
        ("i2cset -y 1 0x8a 3 4", "up to 0x7f"),
        ("i2cset -y 1 0x45 3 256", "up to 0xff"),
        ("i2ctransfer -y 1 w3@0x45 3 4", "found nothing"),
        ("i2ctransfer -y 1 w1@0x45 3 4", "a message"),
    ] {
        read(script.replace("CALL", "i2cset -y 1 0x45 3 4") + "\n").fails(cause);
    }
}
