<?php
// Renders one of the blog's templates with PHP Twig. Its name is the argument, and its data is JSON on standard input.
require 'Twig/autoload.php';

date_default_timezone_set('UTC');
$loader = new Twig\Loader\FilesystemLoader(__DIR__.'/../templates');
$twig = new Twig\Environment($loader, ['autoescape' => 'name', 'strict_variables' => true]);
$twig->getExtension(Twig\Extension\CoreExtension::class)->setDateFormat('j F Y');

$data = json_decode(stream_get_contents(STDIN), true, flags: JSON_THROW_ON_ERROR);
if (isset($data['post'])) {
    $data['post']['body'] = new Twig\Markup($data['post']['body'], 'UTF-8');
}
echo $twig->render($argv[1], $data);
