"""The command that analyses one concrete game."""

import click

import exactlp
from exactlp.cli import options
from exactlp.cli.options import OutputPath
from exactlp.cli.output import emit, progress_bar
from exactlp.errors import InputError


@click.command()
@click.argument("file")
@click.option("--epsilon", metavar="E", help="Accept costs within 1 + E of a best response.")
@click.option("--social", metavar="sum|max", help="The social cost: weighted sum, or highest cost.")
@click.option("--list", "listed", is_flag=True, help="List the equilibria.")
@click.option("--no-walk", is_flag=True, help="Leave out the one-round walks.")
@click.option("--nfg", type=OutputPath(), help="Also write the game for Gambit.")
@click.option("--maximize", metavar="poa|walk", help="Find the worst latencies for the profiles K and O.")
@click.option("--degree", metavar="D", help="With --maximize: the latencies' degree.  [default: 1]")
@click.option("--all-deviations", is_flag=True, help="With --maximize: compare K with every strategy.")
@click.option("--out", type=OutputPath(), help="With --maximize: write the game with those latencies.")
@options.json
def game(
    file: str,
    epsilon: str | None,
    social: str | None,
    listed: bool,
    no_walk: bool,
    nfg: str | None,
    maximize: str | None,
    degree: str | None,
    all_deviations: bool,
    out: str | None,
    as_json: bool,
) -> int:
    """Analyse one game exactly.

    Finds the optimum, the equilibria, the prices of anarchy and stability, and the worst one-round walk of
    the game in FILE, which is JSON or TOML. --epsilon and --social default to the file's, else 0 and sum.
    """
    if maximize is None and (degree is not None or all_deviations or out):
        raise InputError("--degree, --all-deviations and --out need --maximize")
    if maximize is not None and (listed or no_walk or nfg):
        raise InputError("--list, --no-walk and --nfg do not go with --maximize")
    loaded = exactlp.Game.load(file)
    if maximize is not None:
        highest = 1 if degree is None else degree
        worst = loaded.maximize(maximize, highest, epsilon, social, all_deviations=all_deviations)
        if out:
            if worst.game is None:
                raise InputError(f"{out}: no game to write: {worst}")
            worst.game.save(out)
        return emit(worst, as_json)
    if nfg:
        loaded.save_nfg(nfg)
    with progress_bar("enumerating") as progress:
        result = loaded.analyse(epsilon, social, walk=not no_walk, listed=listed, progress=progress)
    return emit(result, as_json)
