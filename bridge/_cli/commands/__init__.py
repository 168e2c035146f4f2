"""The commands, one module a subject."""

from casbridge._cli.commands import congruence, integer, polynomial, similarity, spacetime

COMMANDS = {
    command.name: command
    for subject in (similarity, integer, congruence, polynomial, spacetime)
    for command in subject.COMMANDS
}
