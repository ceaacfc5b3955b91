"""The parts that screens are made of: fields, charts and wording here, and each screen's panels in a folder."""
