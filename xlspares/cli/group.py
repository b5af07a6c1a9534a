"""The group of commands turns our errors into a message and an exit status."""

import click

from xlspares.errors import InputError, XlsparesError
from xlspares.out_of_memory import NO_MEMORY, is_lack_of_memory


class CommandGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> None:
        try:
            return super().invoke(ctx)
        except (XlsparesError, MemoryError) as error:
            if is_lack_of_memory(error):
                message, status = NO_MEMORY, 1
            else:
                message, status = str(error), 2 if isinstance(error, InputError) else 1
        click.echo(message, err=True)
        ctx.exit(status)
