from scenpick.cli.console import explain
from scenpick.jobs.generate import GenerateSettings, ModelSettings, generate
from scenpick.write.guard import writing


def command(settings: GenerateSettings, model: ModelSettings) -> None:
    """Generate Treasury yields and fund returns, and write their files."""
    specification, tables = model.specified()
    with writing(settings.folder) as outputs:
        outputs.protect(model.settings)
        result = generate(specification, settings, tables)
    explain(result)
