"""Check a certificate."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from ..certificates.verification import NEEDS_OUTPUTS, Verification, read_proof, verify
from ..data.states import StateRuns
from ..data.tables.columns import ColumnError
from ..display.words import fill, listed
from ..errors import InputError
from ..files.states import read_state_files
from . import flags
from .common import NO, OK, print_json, read_plant
from .reading import add_reading, read_data, read_options

EXAMPLE = "proof.json --data run.csv --model model.json"
_IN_WORDS = {"measured_states": "the measurement of the whole state"}


def add_flags(parser: ArgumentParser) -> None:
    flags.results(parser)
    parser.add_argument("proof", metavar="CERTIFICATE", help="as written by --certificate")
    parser.add_argument(
        "--data",
        action="append",
        metavar="DATA",
        help="also confirm that it is about this file; repeat the flag for several",
    )
    parser.add_argument("--model", metavar="SYSTEM", help="also confirm that it holds this model")
    parser.add_argument(
        "--states", dest="outputs", metavar="COLS", help="for a proof of `states`, as given there"
    )
    add_reading(parser)


def _compared(result: Verification, args: Namespace) -> Iterator[str]:
    """Sentences on what ties the proof to the user's files."""
    compared = result.compared or {}
    if data := compared.get("data"):
        what, files = "inputs" if data["signals"] == ["u"] else "samples", ", ".join(args.data)
        if data["cut_at_gaps"]:
            yield (
                f"The proof covers only the pieces between the gaps in {files}, each with its own "
                "initial state."
            )
            if result.claim == "not_informative":
                yield "The unbroken record might have been informative."
        else:
            yield f"The proof is about exactly the {what} in {files}."
        stated = [key for key, value in (result.assumptions or {}).items() if value]
        # The purpose is the question, and no assumption.
        stated = [_IN_WORDS.get(key, key) for key in stated if key != "purpose"]
        names = listed([*(result.bounds or {}), *stated])
        yield f"Only the {what} were compared; the proof takes {names} as given."
    if model := compared.get("model"):
        yield (
            f"{args.model} equals the certificate's {model['place']} (n = {model['states']}), "
            f"entry by entry, in {', '.join(model['entries'])}."
        )


def run(args: Namespace) -> int:
    proof = read_proof(args.proof)
    data: StateRuns | None = None
    if args.data and proof.about_states:
        data = read_state_files(args.data, read_options(args))
    elif args.data:
        try:
            data = read_data(args, inputs_only=proof.inputs_only)
        except ColumnError as error:
            if proof.inputs_only:
                raise
            raise InputError(f"{error}. {NEEDS_OUTPUTS}") from None
    result = verify(proof, data=data, model=None if args.model is None else read_plant(args.model))
    if args.json:
        print_json(result.as_dict())
    else:
        print(result, *map(fill, _compared(result, args)), sep="\n")
    return OK if result else NO
