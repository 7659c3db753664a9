"""A trained model as a file: JSON and nothing else, so opening one runs no code."""

import json

from routing.engine.errors import InputError
from routing.engine.learning import EtaModel


def model_to_bytes(model: EtaModel) -> bytes:
    return json.dumps(model.to_json()).encode()


def read_model(data: bytes, filename: str) -> EtaModel:
    try:
        stored = json.loads(data)
    except ValueError, RecursionError:
        stored = None
    if not isinstance(stored, dict):
        raise InputError(f"{filename} is not a model file. `tdtsp train` writes one.")
    try:
        return EtaModel.from_json(stored)
    except InputError as error:
        raise InputError(f"{filename}: {error}") from error
