from typing import Any

from django.db.backends.ddl_references import Statement, Table
from django.db.models import Index

# pg_trgm is a trusted extension, so the database's owner may add it. Without it a search is only slower.
_TRIGRAMS = """DO $$ BEGIN
CREATE EXTENSION IF NOT EXISTS pg_trgm;
CREATE INDEX %(name)s ON %(table)s USING gin (%(columns)s);
EXCEPTION WHEN insufficient_privilege OR undefined_file OR feature_not_supported OR undefined_object THEN
RAISE WARNING 'Searches will read whole tables, because pg_trgm cannot be used.';
END $$"""
# SQLite has no such index. An empty one keeps the name, which later migrations expect to find.
_PLACEHOLDER = "CREATE INDEX %(name)s ON %(table)s (id) WHERE id IS NULL"


class TextIndex(Index):
    """Finds any part of the fields' text, from three letters on."""

    def create_sql(self, model: Any, schema_editor: Any, using: str = "", **options: Any) -> Statement:
        quote = schema_editor.quote_name
        columns = (quote(model._meta.get_field(name).column) for name in self.fields)
        return Statement(
            _TRIGRAMS if schema_editor.connection.vendor == "postgresql" else _PLACEHOLDER,
            name=quote(self.name),
            table=Table(model._meta.db_table, quote),
            columns=", ".join(f'{column} COLLATE "C" gin_trgm_ops' for column in columns),
        )
