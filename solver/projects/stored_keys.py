"""`StoredKeys`: an annotation that lists which fields of a class are saved with a project."""

from typing import Any

from pydantic import GetCoreSchemaHandler, create_model
from pydantic_core import CoreSchema, core_schema


class StoredKeys:
    """Use as `Annotated[Fix, StoredKeys(amount=int, plan=PlanPart)]`. Only the fields named are stored.

    They are read from the object and passed to its class by name, so one that is renamed fails at once.
    `Annotated[int, Field(alias="old")]` keeps the key of a renamed one, and `Field(default=0)` adds a new one.
    """

    def __init__(self, **fields: Any) -> None:
        self.model = create_model("Stored", **fields)

    def __get_pydantic_core_schema__(self, kind: type, handler: GetCoreSchemaHandler) -> CoreSchema:
        model, schema = self.model, handler.generate_schema(self.model)

        def write(value: object) -> object:
            return model.model_construct(**{name: getattr(value, name) for name in model.model_fields})

        return core_schema.no_info_after_validator_function(
            lambda stored: kind(**dict(stored)),
            schema,
            serialization=core_schema.plain_serializer_function_ser_schema(write, return_schema=schema),
        )
